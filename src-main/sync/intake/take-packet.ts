import { FieldstoneError } from '../../../src-shared/errors';
import type { MergeReport } from '../../../src-shared/operations/sync';
import { deviceOf } from '../../devices/certificates';
import { Keys } from '../../devices/keys';
import { Roster } from '../../devices/roster';
import type { Watch } from '../../jobs/watch';
import type { Key } from '../../sealed/seal';
import type { Origin } from '../../store/change-log';
import { prepared, untilWritable } from '../../store/database';
import type { Workspace } from '../../workspace/workspace';
import { type Head, type Item, markOf } from '../packet/format';
import type { SignedPacket } from '../packet/read-packet';
import { Peers } from '../peers';
import { admit, twoHistories } from '../protocol';
import { logShelves } from '../shelves/shelf-log';
import { applyIntake } from './aftermath';
import { ArrivingFiles } from './arriving-files';
import { Intake } from './intake';
import { agrees, branchOff, isOlderState, lastShared } from './older-state';
import { queueSuspects } from './suspects';
import { WordsThread } from './words-thread';

/** Fewer do not repay the start of a thread. */
const THREAD_CHANGES = 25_000;

export interface Opened {
  from: string;
  head: Head;
  items: AsyncIterable<Item>;
}

export interface Taking {
  origin: Origin;
  watch: Watch;
  /** The program that a second thread runs, for a large packet. */
  script?: string;
  /** It runs first, in the same transaction. */
  begin?(): void;
}

export type Taken = Pick<MergeReport, 'changes' | 'created' | 'updated' | 'attachments' | 'waiting'>;

async function takeItems(
  workspace: Workspace,
  intake: Intake,
  files: ArrivingFiles,
  { head, items }: Opened,
  watch: Watch,
): Promise<void> {
  const { had } = intake;
  const differing = (device: string): Error => twoHistories(new Roster(workspace).nameOf(device));
  for (const mark of head.marks) if (agrees(workspace, mark) === false) throw differing(mark[0]);
  let done = 0;
  for await (const item of items) {
    watch('Taking in changes', done, head.count);
    if ('attachment' in item) await files.add(item.attachment);
    else
      for (const change of item.changes) {
        const { device, seq } = change;
        if (seq === had[device] && !agrees(workspace, [device, seq, markOf(change)])) throw differing(device);
        intake.take(change);
        done += 1;
      }
  }
}

/** Merges a packet's changes, all or nothing. Nothing else may use the connection meanwhile. */
export async function merge(workspace: Workspace, opened: Opened, taking: Taking): Promise<Taken> {
  const { origin, watch, script, begin } = taking;
  const { database, profiles, extensions } = workspace;
  const sqlite = database.$client;
  await extensions.ready();
  await untilWritable(database, () => watch('Waiting for another program to finish writing', 0, null));
  sqlite.exec('BEGIN IMMEDIATE');
  let intake: Intake;
  let taken: Taken;
  let words: WordsThread | undefined;
  const files = new ArrivingFiles(workspace);
  try {
    begin?.();
    new Roster(workspace).enterThis(origin);
    logShelves(workspace, origin);
    if (script !== undefined && opened.head.count >= THREAD_CHANGES) words = new WordsThread(script, workspace);
    intake = new Intake(workspace, words);
    await takeItems(workspace, intake, files, opened, watch);
    const waiting = await intake.finish();
    const outcome = applyIntake(workspace, intake, watch);
    // A device that joins gets what its inviter has, with nothing of its own to clash with.
    if (!opened.head.invitation) queueSuspects(workspace, intake, outcome);
    const peers = new Peers(database);
    for (const { device, has, heardAt } of opened.head.peers)
      if (device !== workspace.changes.device) peers.hear(device, has, heardAt);
    if (opened.from !== workspace.changes.device)
      peers.hear(opened.from, opened.head.has, new Date().toISOString(), { isDirect: true });
    const created = prepared<number>(database, 'SELECT count(*) FROM records WHERE num >= ? AND parent IS NULL');
    const updated = new Set(outcome.moved.map(({ id }) => workspace.records.settler.rootOf(id))).size;
    taken = {
      changes: intake.count,
      created: created.pluck().get(intake.firstNew) ?? 0,
      updated,
      attachments: await files.keep(),
      waiting,
    };
    sqlite.exec('COMMIT');
  } finally {
    if (sqlite.inTransaction) {
      sqlite.exec('ROLLBACK');
      profiles.forget();
    }
    await words?.close();
    files.close();
  }
  for (const eraser of intake.purges.arrived.values()) await eraser.scrub();
  for (const eraser of intake.purges.late.values()) await eraser.removeFiles();
  return taken;
}

/** Merges a packet from another device of this registry, and says what that device has. */
export async function takePacket(
  workspace: Workspace,
  packet: SignedPacket,
  taking: Taking,
): Promise<Taken & { from: string; has: Head['has'] }> {
  const { name } = packet.source;
  const { kind, chain } = packet.envelope;
  if (kind === 'invitation')
    throw new FieldstoneError('bad_file', `${name} is an invitation. It is for joining with, on a new device.`);
  admit(chain, workspace.device.registry, new Roster(workspace).revocations, name);
  const { seed, registrySeed, invitationSeed } = workspace.device.identity;
  const seeds = [seed, registrySeed, ...(invitationSeed ? [invitationSeed] : [])];
  const key: Key = { identities: seeds.map((each) => new Keys(each).identity) };
  const notForUs = new FieldstoneError(
    'refused',
    `${name} is not sealed for this device: its maker has revoked this one, or has not heard of it yet. Nothing was changed. Send a sync file there first, and ask for a new one.`,
  );
  let opened = await packet.open(key, notForUs);
  try {
    let begin: Taking['begin'];
    if (isOlderState(workspace, opened.head)) {
      const shared = await lastShared(workspace, opened.head, opened.items);
      opened = await packet.open(key, notForUs);
      begin = () => branchOff(workspace, shared);
    }
    const from = deviceOf(chain);
    return { ...(await merge(workspace, { ...opened, from }, { ...taking, begin })), from, has: opened.head.has };
  } finally {
    await opened.close();
  }
}
