import { z } from 'zod';
import { FieldstoneError } from '../../src-shared/errors';
import { asStored, type Values } from '../../src-shared/json';
import { fold } from '../../src-shared/text/fold';
import { quoted } from '../../src-shared/text/wording';
import { SharedSubjects } from '../merge/shared-subjects';
import type { ChangeLog, Origin } from '../store/change-log';
import { type Chain, chainSchema, deviceIdOf, deviceOf } from './certificates';
import { revocationStatement, Revocations, REVOKED } from './revocations';
import type { ThisDevice } from './this-device';

const entrySchema = z.object({
  name: z.string(),
  tag: z.string(),
  kind: z.enum(['laptop', 'invitation', 'hub']),
  chain: chainSchema,
  copiedFrom: z.string().optional(),
  /** For an invitation: the changes in its file. */
  has: z.record(z.string(), z.number()).optional(),
  /** For a hub. */
  address: z.string().optional(),
});

type Entry = z.infer<typeof entrySchema>;

export interface Member extends Entry {
  id: string;
  /** The one that vouched for it. */
  sponsor: string | undefined;
  isRevoked: boolean;
}

/** The devices of this registry, as far as the log tells of them. */
export class Roster {
  readonly revocations: Revocations;
  /** Also the invitations that have been used. */
  readonly members: Member[];
  private readonly entries: SharedSubjects;

  constructor(private readonly parts: { changes: ChangeLog; device: ThisDevice }) {
    this.revocations = new Revocations(parts.device.registry, parts.changes.ofKind(REVOKED));
    this.entries = new SharedSubjects(parts.changes, '@device');
    this.members = [...this.entries.values].flatMap(([id, values]) => {
      const entry = entrySchema.safeParse(values).data;
      const sponsor = entry?.chain.map(deviceIdOf).at(-2);
      return entry ? [{ ...entry, id, sponsor, isRevoked: this.revocations.bar(entry.chain) }] : [];
    });
  }

  /** An invitation stands for its device until that has been heard of. */
  get devices(): Member[] {
    const sponsors = new Set(this.members.map(({ sponsor }) => sponsor));
    return this.members.filter(({ kind, id }) => kind !== 'invitation' || !sponsors.has(id));
  }

  find(id: string | undefined): Member | undefined {
    return this.members.find((member) => member.id === id);
  }

  nameOf(id: string): string {
    const { device } = this.parts;
    return this.find(id)?.name ?? (id === device.id ? device.identity.name : 'Another device');
  }

  /** By its id, its name or its tag. */
  get(which: string): Member {
    const { devices } = this;
    const named = devices.filter(({ id, name, tag }) =>
      [id, name, tag].some((each) => each && fold(each) === fold(which)),
    );
    const inUse = named.filter(({ isRevoked }) => !isRevoked);
    const [found, another] = inUse.length > 0 ? inUse : named;
    if (found && !another) return found;
    if (found)
      throw new FieldstoneError(
        'bad_input',
        `Several devices are called ${quoted(which)}. Give a tag: ${named.map(({ tag, id }) => tag || id).join(', ')}.`,
      );
    const choice = devices.length > 0 ? ` Choose from: ${devices.map(({ name }) => name).join(', ')}.` : '';
    throw new FieldstoneError('not_found', `There is no device ${quoted(which)}.${choice}`);
  }

  enter(entry: Entry, origin: Origin): void {
    this.entries.write(deviceOf(entry.chain), asStored(entry) as Values, origin);
  }

  /** A device tells of itself when it first takes part in an exchange. */
  enterThis(origin: Origin): void {
    const { id, tag, identity } = this.parts.device;
    const { name, chain, was } = identity;
    if (this.entries.values.has(id)) return;
    const former = chain.slice(0, -1) as Chain;
    const copiedFrom = was && deviceOf(former);
    // The original may never have told of itself.
    if (was && !this.find(copiedFrom)) this.enter({ ...was, kind: 'laptop', chain: former }, origin);
    this.enter({ name, tag, kind: 'laptop', chain, copiedFrom }, origin);
  }

  rename({ id }: Member, name: string, origin: Origin): void {
    const { device } = this.parts;
    this.entries.write(id, { ...this.entries.values.get(id), name }, origin);
    if (id === device.id) device.become({ ...device.identity, name }, device.tag);
  }

  /** Its invitation goes with it, or the same file would enrol it again. */
  revoke(member: Member, origin: Origin): void {
    const { changes, device } = this.parts;
    device.requireAdministering('revoke a device');
    if (member.id === device.id) throw new FieldstoneError('refused', 'A device cannot revoke itself.');
    const sponsor = this.find(member.sponsor);
    // This device may descend from it without having told of itself yet.
    const own = device.identity.chain.map(deviceIdOf);
    for (const { id, isRevoked } of sponsor?.kind === 'invitation' ? [member, sponsor] : [member]) {
      if (isRevoked) continue;
      const lines = [own, ...this.members.map(({ chain }) => chain.map(deviceIdOf))];
      const spared = [...new Set(lines.flatMap((line) => (line.includes(id) && line[line.indexOf(id) + 1]) || []))];
      const data = { device: id, spared, approval: device.approve(revocationStatement(id, spared)) };
      changes.append({ action: 'shared', profile: '', record: `${REVOKED}/${id}`, parents: [], data }, origin);
    }
  }
}
