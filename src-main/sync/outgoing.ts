import { type Chain, deviceOf, ownerOf } from '../devices/certificates';
import { Keys } from '../devices/keys';
import { Roster } from '../devices/roster';
import type { Watch } from '../jobs/watch';
import type { Lock } from '../sealed/seal';
import { countLacking, type Vector } from '../store/change';
import type { Origin, RawChange } from '../store/change-log';
import { inTransaction, prepared, untilWritable } from '../store/database';
import type { Workspace } from '../workspace/workspace';
import { lackingChanges } from './lacking';
import { isKnownFrom } from './known-attachments';
import { attachmentsNamed, type Head, type Item, markOf } from './packet/format';
import { writePacket } from './packet/write-packet';
import { Peers } from './peers';
import type { PageLimit } from './protocol';
import { logShelves } from './shelves/shelf-log';

const FRAME = { changes: 4000, bytes: 2 * 2 ** 20 };
const UNLIMITED: PageLimit = { changes: Infinity, bytes: Infinity };

/** Logs what this device has to tell and has not logged yet. Call it before each exchange. */
export async function getReady(workspace: Workspace, origin: Origin, watch: Watch): Promise<void> {
  await untilWritable(workspace.database, () => watch('Waiting for another program to finish writing', 0, null));
  inTransaction(workspace.database, () => {
    new Roster(workspace).enterThis(origin);
    logShelves(workspace, origin);
  });
}

/** A file is for the whole registry. Once a device has been revoked, that is each of the others by its own key. */
export function fileLock(workspace: Workspace): Lock {
  const { revocations, devices } = new Roster(workspace);
  if (revocations.areNone) return { recipients: [new Keys(workspace.device.identity.registrySeed).recipient] };
  const readers = devices.filter(({ isRevoked, kind }) => !isRevoked && kind !== 'hub');
  return { recipients: readers.map(({ chain }) => ownerOf(chain).recipient) };
}

export const lockFor = (chain: Chain): Lock => ({ recipients: [ownerOf(chain).recipient] });

export interface Sending {
  lock: Lock;
  /** What the reader has. Without it the packet holds everything. */
  since?: Vector;
  limit?: PageLimit;
  invitation?: Head['invitation'];
  watch: Watch;
}

/** One packet of this device's changes, and what went into it. */
export class Outgoing {
  readonly has: Vector;
  readonly held = { changes: 0, attachments: 0 };
  /** The attachments that a change names, and that are not on this device. */
  readonly missing = new Set<string>();
  private readonly packed = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly sending: Sending,
  ) {
    this.has = workspace.changes.vector();
    workspace.device.noteSequence();
  }

  bytes(): AsyncGenerator<Uint8Array> {
    const { database, device } = this.workspace;
    const { has } = this;
    const { lock, since = {}, limit = UNLIMITED, invitation } = this.sending;
    const { chain } = device.identity;
    const count = Math.min(limit.changes, countLacking(has, since));
    const peers = new Peers(database).toTell(Object.keys(has).length).filter((peer) => peer.device !== deviceOf(chain));
    const head: Head = { has, marks: this.marks(), count, peers, at: new Date().toISOString(), invitation };
    return writePacket({ maker: { chain, keys: device.keys }, lock, head, items: this.items(count) });
  }

  /** Of each device: its last change, and the last that the reader is taken to have. */
  private marks(): Head['marks'] {
    const sql = 'SELECT at, action, record FROM changes WHERE device = ? AND seq = ?';
    const find = prepared<RawChange>(this.workspace.database, sql);
    // A device that has lost its later self must get an answer to its first question, in which it can see that.
    const unmarked = this.sending.limit?.changes === 0 ? this.workspace.changes.device : '';
    return Object.entries(this.has).flatMap(([device, last]) =>
      [...new Set([last, this.sending.since?.[device] ?? 0])].flatMap((seq): Head['marks'] => {
        const change = device !== unmarked && seq <= last && find.get(device, seq);
        return change ? [[device, seq, markOf(change)]] : [];
      }),
    );
  }

  private *items(count: number): Generator<Item> {
    const { database, files } = this.workspace;
    const { since = {}, limit = UNLIMITED, watch } = this.sending;
    const { held } = this;
    let [changes, frameBytes, bytes]: [RawChange[], number, number] = [[], 0, 0];
    for (const change of limit.changes > 0 ? lackingChanges(database, this.has, since) : []) {
      for (const hash of this.newAttachments(change)) {
        const attachment = files.readNow(hash);
        if (!attachment && change.data.includes(`"hash":"${hash}"`)) this.missing.add(hash);
        if (!attachment) continue;
        watch('Packing changes', held.changes, count);
        held.attachments += 1;
        bytes += attachment.length;
        yield { attachment };
      }
      changes.push(change);
      held.changes += 1;
      bytes += change.data.length;
      if ((held.changes >= limit.changes || bytes >= limit.bytes) && !this.isRow(change)) break;
      if ((frameBytes += change.data.length) < FRAME.bytes && changes.length < FRAME.changes) continue;
      watch('Packing changes', held.changes, count);
      yield { changes };
      [changes, frameBytes] = [[], 0];
    }
    if (changes.length > 0) yield { changes };
  }

  private newAttachments({ data, record, device, seq, parents }: RawChange): string[] {
    const named = attachmentsNamed(data).filter((hash) => !this.packed.has(hash));
    if (named.length === 0) return [];
    const { since = {} } = this.sending;
    const sql = 'SELECT device, seq, data FROM changes WHERE record = ? AND NOT (device = ? AND seq = ?)';
    const others = parents === '[]' ? [] : prepared<RawChange>(this.workspace.database, sql).all(record, device, seq);
    const had = others.filter((other) => other.seq <= (since[other.device] ?? 0));
    const wanted = [...new Set(named)].filter((hash) => !isKnownFrom(had, hash, data));
    for (const hash of wanted) this.packed.add(hash);
    return wanted;
  }

  private isRow({ record }: RawChange): boolean {
    return record !== null && Boolean(this.workspace.records.stored(record)?.parent);
  }
}
