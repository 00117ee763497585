import { createHash } from 'node:crypto';
import { type SQL, sql } from 'drizzle-orm';
import type { Json } from '../../src-shared/json';
import type { Database } from './database';

// SQLite uses an expression index only for the very same expression, so paths and entity numbers are
// written into the SQL, and not bound.

const path = (key: string): string => `'$.${JSON.stringify(key).replaceAll("'", "''")}'`;
const extract = (key: string): string => `json_extract(data, ${path(key)})`;

/** A field's value as SQL compares it. */
export function fieldValue(key: string): SQL {
  return sql.raw(extract(key));
}

/** A field's value as JSON text. */
export function fieldJson(key: string): SQL {
  return sql.raw(`(data -> ${path(key)})`);
}

export function liveRecordsOf(entity: number): SQL {
  return sql.raw(`entity = ${entity} AND deleted = 0`);
}

/** Equality as unique fields mean it: `ab12` is `AB12`. */
export function fieldEquals(key: string, value: Json): SQL {
  if (value === null) return sql`${fieldValue(key)} IS NULL`;
  return sql`${fieldValue(key)} COLLATE NOCASE = json_extract(${JSON.stringify(value)}, '$')`;
}

/** SQL that holds for the records outside the bin whose field equals `operand`, as unique fields mean it. */
export function holdsValue(entity: number, key: string, operand: string): string {
  return `entity = ${entity} AND deleted = 0 AND ${extract(key)} COLLATE NOCASE = ${operand}`;
}

/** SQL that holds where another record outside the bin has the same value as the record `own`. */
export function repeatsValue(entity: number, key: string, own: string): string {
  const value = `json_extract(${own}.data, ${path(key)})`;
  return `EXISTS (SELECT 1 FROM records WHERE ${holdsValue(entity, key, value)} AND num <> ${own}.num)`;
}

const indexName = (entity: number, key: string): string =>
  `field_${entity}_${createHash('sha256').update(key).digest('hex').slice(0, 16)}`;

// The leading columns let the planner see, with no statistics, that this index beats the list's.
const createIndex = (entity: number, key: string): string =>
  `CREATE INDEX ${indexName(entity, key)} ON records (entity, deleted, ${extract(key)} COLLATE NOCASE) WHERE entity = ${entity}`;

/** Makes the entity's field indexes exactly those of `keys`. */
export function setIndexedFields({ $client: sqlite }: Database, entity: number, keys: string[]): void {
  const prefix = `field_${entity}_`;
  const wanted = new Map(keys.map((key) => [indexName(entity, key), key]));
  const existing = sqlite
    .prepare<[string], string>("SELECT name FROM sqlite_schema WHERE type = 'index' AND name GLOB ?")
    .pluck()
    .all(`${prefix}*`);
  for (const name of existing) if (!wanted.delete(name)) sqlite.exec(`DROP INDEX ${name}`);
  for (const key of wanted.values()) sqlite.exec(createIndex(entity, key));
}

/** Gives a field an index for as long as `work` runs, if it has none. Call it in a transaction that a failure rolls back. */
export async function withFieldIndex<T>(
  { $client: sqlite }: Database,
  entity: number,
  key: string | undefined,
  work: () => Promise<T>,
): Promise<T> {
  if (key === undefined || sqlite.prepare('SELECT 1 FROM sqlite_schema WHERE name = ?').get(indexName(entity, key)))
    return work();
  sqlite.exec(createIndex(entity, key));
  const result = await work();
  sqlite.exec(`DROP INDEX ${indexName(entity, key)}`);
  return result;
}
