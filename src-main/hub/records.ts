import { groupBy } from '../../src-shared/group-by';
import { type Settled, settleTree } from '../merge/record-tree';
import type { Logged } from '../store/change';
import { parsed } from '../store/change-log';
import { changesWhere } from './log';
import type { Sql } from './postgres';
import { jsonbOf } from './stored-text';

type Parents = Map<string, string | null>;

const COLUMNS = 'updated_at, entity, deleted, in_conflict, id, parent, data';
const ROWS = 'json_populate_recordset(null::records, $1)';

/** Gives the entity a number, unless it has one. Call it while the log is locked. */
export async function numberEntity(sql: Sql, profile: string, key: string): Promise<number> {
  const ask = async (statement: string): Promise<number | undefined> =>
    (await sql<{ num: number }>(statement, profile, key))[0]?.num;
  return Number(
    (await ask('SELECT num FROM entities WHERE profile = $1 AND key = $2')) ??
      (await ask('INSERT INTO entities (profile, key) VALUES ($1, $2) RETURNING num')),
  );
}

/** The stored records among these, with all that are above and below them, and the parent of each. */
async function storedAround(sql: Sql, ids: string[]): Promise<Parents> {
  const stored: Parents = new Map();
  const asked = new Set<string>();
  for (let next = ids; next.length > 0;) {
    for (const id of next) asked.add(id);
    const rows = await sql<{ id: string; parent: string | null }>(
      'SELECT id, parent FROM records WHERE id = ANY($1) UNION ALL SELECT id, parent FROM records WHERE parent = ANY($1)',
      next,
    );
    for (const { id, parent } of rows) stored.set(id, parent);
    next = [...new Set(rows.flatMap(({ id, parent }) => [id, parent ?? id]))].filter((id) => !asked.has(id));
  }
  return stored;
}

function rootOf(id: string, parents: Parents): string {
  const passed = new Set([id]);
  for (let root = id; ;) {
    const parent = parents.get(root);
    if (!parent || !parents.has(parent) || passed.has(parent)) return root;
    passed.add((root = parent));
  }
}

/** A laptop's clock can say anything. */
function momentOf(at: string): string | null {
  const text = new Date(at).toJSON() as string | null;
  return text && /^(?!0000)\d{4}-/.test(text) ? text : null;
}

async function rowsOf(sql: Sql, records: Settled[]): Promise<string> {
  const rows: object[] = [];
  const numbers = new Map<string, number>();
  for (const { id, profile, entity: key, parent, values, deleted, conflicts, updatedAt } of records) {
    const name = `${profile}/${key}`;
    const entity = numbers.get(name) ?? (await numberEntity(sql, profile, key));
    numbers.set(name, entity);
    rows.push({
      id,
      entity,
      parent,
      deleted,
      in_conflict: conflicts.size > 0,
      updated_at: momentOf(updatedAt),
      data: values,
    });
  }
  return jsonbOf(rows);
}

/** Makes the records of these changes, which are in the log, what their changes amount to on a laptop. */
export async function settleRecords(sql: Sql, changes: Logged[]): Promise<void> {
  if (changes.length === 0) return;
  const byRecord = (log: Logged[]): Map<string, Logged[]> => groupBy(log, ({ record }) => record ?? '');
  const logs = byRecord(changes);
  const parents: Parents = new Map([...logs].map(([id, [first]]) => [id, first?.extra?.in?.[0] ?? null]));
  const stored = await storedAround(sql, [...new Set([...parents].flatMap(([id, parent]) => [id, parent ?? id]))]);
  // A record that is not stored yet has no changes but these.
  if (stored.size > 0) {
    const whole = await changesWhere(sql, "record = ANY($1) AND action <> 'document'", [...stored.keys()]);
    for (const [id, log] of byRecord(whole.sort((a, b) => a.num - b.num).map(parsed))) logs.set(id, log);
    for (const [id, parent] of stored) parents.set(id, parent);
  }
  const trees = groupBy(logs, ([id]) => rootOf(id, parents));
  const settled = [...trees.values()].flatMap((tree) => [...settleTree(new Map(tree)).values()]);
  const fresh = settled.filter(({ id }) => !stored.has(id));
  const known = settled.filter(({ id }) => stored.delete(id));
  if (fresh.length > 0)
    await sql(`INSERT INTO records (${COLUMNS}) SELECT ${COLUMNS} FROM ${ROWS}`, await rowsOf(sql, fresh));
  if (known.length > 0) {
    const of = (table: string): string => COLUMNS.replace(/\w+/g, `${table}.$&`);
    await sql(
      `UPDATE records SET (${COLUMNS}) = (${of('given')}) FROM ${ROWS} AS given
        WHERE records.id = ANY($2) AND records.id = given.id AND (${of('records')}) IS DISTINCT FROM (${of('given')})`,
      await rowsOf(sql, known),
      known.map(({ id }) => id),
    );
  }
  // Those that are left have been purged.
  if (stored.size > 0) await sql('DELETE FROM records WHERE id = ANY($1)', [...stored.keys()]);
}
