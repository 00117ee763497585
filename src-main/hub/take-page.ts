import { registersOf, valuesIn } from '../merge/registers';
import { isRecordAction } from '../store/change';
import { isNext, parsed } from '../store/change-log';
import { requireReadable } from '../sync/intake/readable';
import { type Head, type Item, markOf } from '../sync/packet/format';
import { twoHistories } from '../sync/protocol';
import { keepAttachment, noteUses, removeUnused } from './attachments';
import { changesWhere, type Kept, Tips } from './log';
import type { Sql } from './postgres';
import { Purges } from './purges';
import { settleRecords } from './records';
import { asKept } from './stored-text';

export async function requireOneHistory(sql: Sql, tips: Tips, marks: Head['marks']): Promise<void> {
  const device = await tips.differing(marks);
  if (device === undefined) return;
  const entry = await changesWhere(sql, 'record = $1 ORDER BY num', `@device/${device}`);
  throw twoHistories(String(valuesIn(registersOf(entry.map(parsed))).name ?? 'Another device'));
}

async function append(sql: Sql, changes: Kept[]): Promise<void> {
  if (changes.length === 0) return;
  await sql('INSERT INTO changes SELECT * FROM json_populate_recordset(null::changes, $1)', JSON.stringify(changes));
  await Tips.advance(sql, changes);
  await noteUses(sql, changes);
  await settleRecords(sql, changes.filter(({ action }) => isRecordAction(action)).map(parsed));
  if (changes.some(({ action }) => action === 'profile')) await sql('UPDATE hub SET views_due = true');
}

/**
 * Adds a page to the log, which must be locked. A change that comes before one that it depends on is passed over: the
 * answer says what the hub has, and the sender, who has both, then sends them in order.
 */
export async function takePage(sql: Sql, head: Head, items: AsyncIterable<Item>): Promise<void> {
  const tips = await Tips.read(sql);
  await requireOneHistory(sql, tips, head.marks);
  const purges = await Purges.read(sql);
  const has = { ...tips.has };
  const [last] = await sql<{ num: number | null }>('SELECT max(num) AS num FROM changes');
  let num = last?.num ?? 0;
  const attachments: string[] = [];
  for await (const item of items) {
    if ('attachment' in item) {
      attachments.push(await keepAttachment(sql, item.attachment));
      continue;
    }
    // The hub may have got further with a device since the marks were chosen.
    const met = item.changes.filter(({ device, seq }) => seq === tips.has[device]);
    if (met.length > 0)
      await requireOneHistory(
        sql,
        tips,
        met.map((change) => [change.device, change.seq, markOf(change)]),
      );
    const taken: Kept[] = [];
    for (const change of item.changes) {
      if (!isNext(has, change)) continue;
      requireReadable(change);
      has[change.device] = change.seq;
      taken.push({ ...asKept(await purges.stripped(change)), num: (num += 1) });
      if (change.action === 'basis') await purges.noteBasis(parsed(change));
      if (change.action !== 'purge') continue;
      await append(sql, taken.splice(0));
      await purges.carryOut(parsed(change));
    }
    await append(sql, taken);
  }
  await removeUnused(sql, [...attachments, ...purges.released]);
}
