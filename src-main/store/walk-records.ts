import type { Values } from '../../src-shared/json';
import { type Database, prepared } from './database';

export interface WalkedRecord {
  num: number;
  id: string;
  values: Values;
  parent: string | null;
}

type Row = Omit<WalkedRecord, 'values'> & { data: string };

const PAGE = 200;
const OF_NUMS = `SELECT num, records.id, data, records.parent FROM json_each(?) AS wanted
  CROSS JOIN records ON num = wanted.value ORDER BY wanted.key`;

/** The records with these row numbers, in that order, with only a page of them in memory. */
export function* walkRecords(database: Database, nums: readonly number[]): Generator<WalkedRecord> {
  for (let start = 0; start < nums.length; start += PAGE) {
    const rows = prepared<Row>(database, OF_NUMS).all(JSON.stringify(nums.slice(start, start + PAGE)));
    for (const { num, id, data, parent } of rows) yield { num, id, values: JSON.parse(data) as Values, parent };
  }
}

/** One record's values, whatever its entity. */
export function valuesOf(database: Database, id: string): Values | undefined {
  const row = prepared<Pick<Row, 'data'>>(database, 'SELECT data FROM records WHERE id = ?').get(id);
  return row && (JSON.parse(row.data) as Values);
}
