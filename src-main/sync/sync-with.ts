import { buffer } from 'node:stream/consumers';
import { FieldstoneError } from '../../src-shared/errors';
import type { ExchangeReport } from '../../src-shared/operations/sync';
import { counted } from '../../src-shared/text/wording';
import { certify, type Chain, deviceOf, isSound } from '../devices/certificates';
import { Roster } from '../devices/roster';
import type { Watch } from '../jobs/watch';
import { countLacking, type Vector } from '../store/change';
import { inTransaction, untilWritable } from '../store/database';
import { writeProperty } from '../store/properties';
import type { Workspace } from '../workspace/workspace';
import { type Taken, takePacket } from './intake/take-packet';
import { Link, readAddress } from './link';
import { afterMerge } from './merge-report';
import { getReady, lockFor, Outgoing } from './outgoing';
import { packetBytes, SignedPacket } from './packet/read-packet';
import { admit, PAGE, type PageLimit } from './protocol';
import { type Acting, packReport } from './sync-files';

const RETRY_MS = [200, 1000, 3000, 8000];
const NOTHING: PageLimit = { changes: 0, bytes: 0 };

export interface Exchange extends Acting {
  /** Whether a hub that belongs to no registry yet may become this one's. */
  enrolHub?: boolean;
  limit?: PageLimit;
  retryAfter?: number[];
}

/** Who answers at the address. Nothing is sent unless it belongs to this registry. */
async function meet(workspace: Workspace, link: Link, { origin, enrolHub }: Exchange): Promise<Chain> {
  const { device, database } = workspace;
  let hello = await link.hello();
  if (hello.chain === null) {
    if (!enrolHub)
      throw new FieldstoneError(
        'refused',
        `${link.address} is a hub that belongs to no registry yet. An administrator can enrol it, which gives it every record.`,
        [{ field: 'enrolHub', message: 'On the command line, add --enrol-hub.' }],
      );
    hello = await link.hello({ chain: [...device.identity.chain, certify(device.keys, hello.keys, false)] });
  }
  const { chain, kind } = hello;
  if (!chain || !isSound(chain)) throw new FieldstoneError('refused', `${link.address} did not prove who it is.`);
  const roster = new Roster(workspace);
  admit(chain, device.registry, roster.revocations, `The answer of ${link.address}`);
  if (deviceOf(chain) === device.id)
    throw new FieldstoneError('bad_input', `${link.address} is this workspace itself.`);
  if (kind === 'hub' && deviceOf(chain.slice(0, -1) as Chain) === device.id && !roster.find(deviceOf(chain))) {
    await untilWritable(database);
    inTransaction(database, () => roster.enter({ name: 'Hub', tag: '', kind, chain, address: link.address }, origin));
  }
  return chain;
}

/** Sends and takes in a page at a time, until each side has what the other had. Each page stays, whatever follows. */
export async function syncWith(workspace: Workspace, typed: string, exchange: Exchange): Promise<ExchangeReport> {
  const { database, changes, accounts } = workspace;
  const { origin, limit = PAGE, retryAfter = RETRY_MS } = exchange;
  const total: Taken = { changes: 0, created: 0, updated: 0, attachments: 0, waiting: 0 };
  const sent: Outgoing[] = [];
  let progress: [done: number, total: number | null] = [0, null];
  const watch: Watch = () => exchange.watch('Exchanging changes', ...progress);
  const link = new Link(readAddress(typed), () => watch('', 0, null));
  let chain = await meet(workspace, link, exchange);
  await getReady(workspace, origin, watch);

  const round = async (theirs: Vector | undefined): Promise<{ told: Vector; theirs: Vector }> => {
    const since = theirs ?? changes.vector();
    const packet = new Outgoing(workspace, { lock: lockFor(chain), since, limit: theirs ? limit : NOTHING, watch });
    const reply = await SignedPacket.check(
      packetBytes(await link.exchange(await buffer(packet.bytes())), `The answer of ${link.address}`),
    );
    const taken = await takePacket(workspace, reply, { origin, watch });
    // The other side may just have become a new device.
    chain = reply.envelope.chain;
    sent.push(packet);
    for (const part of ['changes', 'created', 'updated', 'attachments'] as const) total[part] += taken[part];
    total.waiting = taken.waiting;
    return { told: packet.has, theirs: taken.has };
  };

  // Others may go on sending to it, and someone may go on working here, so both goals are those at the start.
  let [state, goal]: [Awaited<ReturnType<typeof round>> | undefined, { theirs: Vector; ours: Vector } | undefined] = [
    undefined,
    undefined,
  ];
  try {
    for (let [failures, idle] = [0, 0]; ;) {
      try {
        state = await round(state?.theirs);
      } catch (error) {
        const wait = retryAfter[failures++];
        if (wait === undefined || !(error instanceof FieldstoneError && error.code === 'unreachable')) throw error;
        await link.wait(wait);
        continue;
      }
      failures = 0;
      const has = changes.vector();
      goal ??= { theirs: state.theirs, ours: has };
      const left = countLacking(goal.theirs, has) + countLacking(goal.ours, state.theirs);
      // The last packet also tells the other side that all has arrived.
      if (left === 0 && countLacking(goal.theirs, state.told) === 0) break;
      const whole = Math.max(progress[1] ?? 0, left);
      idle = progress[1] !== null && whole - left === progress[0] ? idle + 1 : 0;
      if (idle > 3)
        throw new FieldstoneError('conflict', `${link.address} does not take the last ${counted(left, 'change')}.`);
      progress = [whole - left, whole];
    }
  } catch (error) {
    if (!(error instanceof FieldstoneError) || sent.length === 0) throw error;
    const why = error.code === 'cancelled' ? 'It was cancelled.' : error.message.replace(' Nothing was changed.', '');
    throw new FieldstoneError(
      error.code,
      `${why} What has been exchanged is kept, and the next sync goes on from there.`,
    );
  }
  const received = await afterMerge(workspace, deviceOf(chain), total, exchange.watch);
  await untilWritable(database);
  writeProperty(database, 'syncAddress', link.address);
  accounts.audit.write(origin.author, 'synced', `With ${received.from} at ${link.address}`);
  return { sent: packReport(workspace, sent), received };
}
