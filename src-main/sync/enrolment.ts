import { FieldstoneError } from '../../src-shared/errors';
import { type MergeReport, type PackReport, passphraseSchema } from '../../src-shared/operations/sync';
import { settingsSchema } from '../../src-shared/settings';
import { fold } from '../../src-shared/text/fold';
import { quoted } from '../../src-shared/text/wording';
import { certify, type Chain, deviceOf, ownerOf } from '../devices/certificates';
import { Keys, newSeed } from '../devices/keys';
import { Roster } from '../devices/roster';
import { invitationStem, invitedTag } from '../devices/tags';
import { writeWhole } from '../files/write-whole';
import { inTransaction, untilWritable } from '../store/database';
import { readProperty, writeProperty } from '../store/properties';
import { users } from '../store/schema';
import type { Workspace } from '../workspace/workspace';
import { merge } from './intake/take-packet';
import { afterMerge } from './merge-report';
import { getReady, Outgoing } from './outgoing';
import { type PacketSource, SignedPacket } from './packet/read-packet';
import { PublishedExtensions } from './published-extensions';
import { type Acting, packReport } from './sync-files';

export interface Invitation extends Acting {
  name: string;
  passphrase: string;
  /** The new device may publish extensions and revoke devices. */
  administers?: boolean;
}

function refuse(field: string, message: string): never {
  throw new FieldstoneError('bad_input', message, [{ field, message }]);
}

/** Writes all that a new device needs. An administering device publishes its extensions with it. */
export async function invite(workspace: Workspace, path: string, invitation: Invitation): Promise<PackReport> {
  const { database, device, settings, accounts } = workspace;
  const { passphrase, administers = false, origin, watch } = invitation;
  const name = invitation.name.trim();
  if (passphrase === '') refuse('passphrase', 'Choose a passphrase.');
  if (name === '') refuse('name', 'Give the device a name.');
  if (administers) device.requireAdministering('invite another such device');
  const isTaken = new Roster(workspace).devices.some(
    (member) => fold(member.name) === fold(name) && !member.isRevoked && member.kind !== 'invitation',
  );
  if (isTaken) refuse('name', `There is a device called ${quoted(name)} already. Choose another name.`);
  if (device.administers) await new PublishedExtensions(workspace).publish(origin);
  await getReady(workspace, origin, watch);

  const seed = newSeed();
  const { chain: own, registrySeed } = device.identity;
  const chain: Chain = [...own, certify(device.keys, new Keys(seed), administers)];
  const stem = inTransaction(database, () => {
    const number = Number(readProperty(database, 'invitations')) + 1;
    writeProperty(database, 'invitations', number);
    return invitationStem(device.tag, number);
  });
  const { workspaceName, language, dateFormat } = settings.current;
  const contents = { name, stem, seed, chain, registrySeed, settings: { workspaceName, language, dateFormat } };
  const packet = new Outgoing(workspace, { lock: { passphrase }, invitation: contents, watch });
  await writeWhole(path, packet.bytes());
  await untilWritable(database);
  inTransaction(database, () => {
    new Roster(workspace).enter({ name, tag: stem, kind: 'invitation', chain, has: packet.has }, origin);
    accounts.audit.write(origin.author, 'device_invited', name);
  });
  const report = packReport(workspace, [packet]);
  const weak = passphraseSchema.safeParse(passphrase).success
    ? []
    : ['The passphrase is short. Whoever guesses it can read every record.'];
  return { ...report, warnings: [...report.warnings, ...weak] };
}

/** A workspace can join a registry until it has an organisation or a profile. */
export const canJoin = ({ changes, accounts }: Workspace): boolean => changes.latest() === 0 && !accounts.security;

/**
 * Makes an empty workspace a device of the invitation's registry. `open` is called only once the file and the
 * passphrase have proved good.
 */
export async function join(
  open: () => Workspace,
  source: PacketSource,
  { passphrase, watch }: Pick<Invitation, 'passphrase' | 'watch'>,
): Promise<MergeReport & { name: string; tag: string }> {
  const packet = await SignedPacket.check(source, watch);
  const notOne = new FieldstoneError(
    'bad_file',
    `${source.name} is a sync file, and no invitation. Ask an administrator for one.`,
  );
  if (packet.envelope.kind !== 'invitation') throw notOne;
  const wrong = `That is not the passphrase of ${source.name}. Nothing was changed.`;
  const opened = await packet.open(
    { passphrase },
    new FieldstoneError('refused', wrong, [{ field: 'passphrase', message: wrong }]),
  );
  try {
    const { invitation } = opened.head;
    if (!invitation) throw notOne;
    const workspace = open();
    const { name, registrySeed, stem } = invitation;
    const [seed, tag] = [newSeed(), invitedTag(stem)];
    const own = certify(new Keys(invitation.seed), new Keys(seed), ownerOf(invitation.chain).administers);
    const begin = (): void => {
      if (!canJoin(workspace))
        throw new FieldstoneError(
          'refused',
          `${workspace.folder} holds a workspace that is in use. Join in a new one. Nothing was changed.`,
        );
      workspace.device.become(
        { name, seed, chain: [...invitation.chain, own], registrySeed, invitationSeed: invitation.seed },
        tag,
      );
      workspace.database.delete(users).run();
      workspace.settings.update(settingsSchema.partial().strip().safeParse(invitation.settings).data ?? {});
    };
    const from = deviceOf(packet.envelope.chain);
    const taken = await merge(workspace, { ...opened, from }, { origin: workspace.origin('sync'), watch, begin });
    return { ...(await afterMerge(workspace, from, taken, watch)), name, tag };
  } finally {
    await opened.close();
  }
}
