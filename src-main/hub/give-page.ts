import type { Vector } from '../store/change';
import type { RawChange } from '../store/change-log';
import type { Item } from '../sync/packet/format';
import type { PageLimit } from '../sync/protocol';
import { attachmentsLacking, readAttachment } from './attachments';
import { changesAt, type Kept, type Place } from './log';
import type { Sql } from './postgres';
import { asSent } from './stored-text';

const STRETCH = { changes: 2000, bytes: 2 * 2 ** 20 };

/** What a reader lacks of one stretch of the log, cut short where the changes are large. */
const LACKING = `SELECT * FROM (
    SELECT *, sum(octet_length(data)) OVER (ORDER BY num) - octet_length(data) AS bytes_before FROM changes
    WHERE num >= $1 AND num < $1 + ${STRETCH.changes} AND seq > coalesce(($2::jsonb ->> device)::bigint, 0)
  ) AS stretch WHERE bytes_before < ${STRETCH.bytes} ORDER BY num`;

/** The changes in `has` and not in `since`, in the log's order. It steps over the rest, however long the log is. */
async function* lackingChanges(sql: Sql, has: Vector, since: Vector): AsyncGenerator<Kept[]> {
  const next = new Map<string, number>();
  const advance = async (passed: Place[]): Promise<void> => {
    for (const [device] of passed) next.delete(device);
    const following = passed.flatMap(([device, seq]): Place[] => (seq < (has[device] ?? 0) ? [[device, seq + 1]] : []));
    for (const { device, num } of await changesAt(sql, following, ['device', 'num'])) next.set(device, num);
  };
  await advance(Object.keys(has).map((device) => [device, since[device] ?? 0]));
  while (next.size > 0) {
    const changes = await sql<Kept>(LACKING, Math.min(...next.values()), JSON.stringify(since));
    yield changes;
    await advance([...new Map(changes.map(({ device, seq }) => [device, seq]))]);
  }
}

async function isRow(sql: Sql, { record }: Kept): Promise<boolean> {
  return (await sql('SELECT FROM records WHERE id = $1 AND parent IS NOT NULL', record)).length > 0;
}

/** A page of what a reader lacks. It ends at the limit, or as soon after as a record is whole. */
export async function* givePage(sql: Sql, has: Vector, since: Vector, limit: PageLimit): AsyncGenerator<Item> {
  const packed = new Set<string>();
  let [count, bytes, isFull] = [0, 0, false];
  for await (const stretch of lackingChanges(sql, has, since)) {
    const changes: RawChange[] = [];
    for (const change of stretch) {
      for (const hash of await attachmentsLacking(sql, change, since)) {
        const attachment = packed.has(hash) ? undefined : await readAttachment(sql, hash);
        if (!attachment) continue;
        packed.add(hash);
        bytes += attachment.length;
        yield { attachment };
      }
      changes.push(asSent(change));
      count += 1;
      bytes += change.data.length;
      isFull = (count >= limit.changes || bytes >= limit.bytes) && !(await isRow(sql, change));
      if (isFull) break;
    }
    yield { changes };
    if (isFull) return;
  }
}
