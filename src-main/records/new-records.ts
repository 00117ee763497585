import type { Json, Values } from '../../src-shared/json';
import type { EntityModel } from '../profiles/entity-model';
import { CHANGE_COLUMNS, type ChangeLog, type Origin } from '../store/change-log';
import { type Database, prepared } from '../store/database';
import { holdsValue } from '../store/field-index';
import type { RecordStore } from './record-store';

/** Its values as JSON text, its words for search, and the value of each unique field in form order. */
export type NewRecord = [id: string, data: string, words: string, ...unique: Json[]];

/** In the order in which a `NewRecord` has their values. */
export const uniqueKeysOf = (model: EntityModel): string[] =>
  [...model.fields.values()].flatMap(({ key, unique }) => (unique ? key : []));

const PER_STATEMENT = 100;

const rowsOf = (count: number, row: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => row(index)).join();

// OR FAIL spares SQLite a journal for each statement. The caller rolls back on any error.
const insertRecords = (count: number): string =>
  `INSERT OR FAIL INTO records (num, id, entity, data, version, last_change, updated_at, deleted)
   SELECT @num + column1, column2, @entity, column3, @device || ':' || (@seq + column1), @change + column1, @at, 0
   FROM (VALUES ${rowsOf(count, (index) => `(${index}, ?, ?)`)})`;
const insertWords = (count: number): string =>
  `INSERT OR FAIL INTO record_search (rowid, words) VALUES ${rowsOf(count, () => '(?, ?)')}`;
const INSERT_CHANGES = `INSERT OR FAIL INTO changes (num, ${CHANGE_COLUMNS})
  SELECT last_change, @device, last_change - @change + @seq, 'create', @profile, @key, id, '[]', @author, @source, updated_at, data
  FROM records WHERE num >= @num`;
const STATEMENTS = {
  records: [insertRecords(1), insertRecords(PER_STATEMENT)],
  words: [insertWords(1), insertWords(PER_STATEMENT)],
};

/** Calls `run` for as many whole statements as `count` rows fill, and then for each row that is left. */
function inStatements(
  [single = '', many = '']: string[],
  count: number,
  run: (source: string, from: number, to: number) => void,
): void {
  for (let from = 0; from < count;) {
    const size = count - from >= PER_STATEMENT ? PER_STATEMENT : 1;
    run(size === 1 ? single : many, from, (from += size));
  }
}

/**
 * Writes many new records of one entity just as `RecordStore.put` would, with a few statements for all. They have
 * met the rules already, and have no rows.
 */
export class NewRecords {
  private readonly uniqueKeys: string[];
  private readonly isIndexed: boolean;

  constructor(
    private readonly store: { database: Database; changes: ChangeLog; records: RecordStore },
    private readonly model: EntityModel,
    private readonly origin: Origin,
  ) {
    this.uniqueKeys = uniqueKeysOf(model);
    this.isIndexed = model.entity.fields.some(({ type }) => type === 'link' || type === 'geometry');
  }

  /** Whether their unique values, and with `idsToo` their ids, differ from each other's and from all that is stored. */
  areFree(records: NewRecord[], idsToo: boolean): boolean {
    const isFree = (column: number, stored: string): boolean => {
      const values = records.map((record) => record[column]).filter((value) => value !== null);
      const text = JSON.stringify(values);
      if (
        new Set(values.map((value) => (typeof value === 'string' ? value : JSON.stringify(value)).toLowerCase())).size <
        values.length
      )
        return false;
      const source = `SELECT 1 FROM json_each(?) AS given WHERE EXISTS (SELECT 1 FROM records WHERE ${stored}) LIMIT 1`;
      return prepared(this.store.database, source).get(text) === undefined;
    };
    return (
      (!idsToo || isFree(0, 'records.id = given.value')) &&
      this.uniqueKeys.every((key, index) => isFree(3 + index, holdsValue(this.model.num, key, '+given.value')))
    );
  }

  /** Returns the row number of the first. The others follow it. */
  write(records: NewRecord[]): number {
    const { database, changes } = this.store;
    const { model } = this;
    const first = (prepared<number | null>(database, 'SELECT max(num) FROM records').pluck().get() ?? 0) + 1;
    const [seq, change] = [changes.lastSeq() + 1, changes.latest() + 1];
    const common = { device: changes.device, entity: BigInt(model.num), at: new Date().toISOString() };
    const numbers = (offset: number): object => ({
      num: BigInt(first + offset),
      seq: BigInt(seq + offset),
      change: BigInt(change + offset),
    });
    inStatements(STATEMENTS.records, records.length, (source, from, to) => {
      const texts: string[] = [];
      for (const [id, data] of records.slice(from, to)) texts.push(id, data);
      prepared(database, source).run(texts, { ...common, ...numbers(from) });
    });
    prepared(database, INSERT_CHANGES).run({
      ...common,
      ...numbers(0),
      author: this.origin.author,
      source: this.origin.source,
      profile: model.profile.key,
      key: model.entity.key,
    });
    inStatements(STATEMENTS.words, records.length, (source, from, to) => {
      const values: (bigint | string)[] = [];
      for (let index = from; index < to; index += 1) values.push(BigInt(first + index), records[index]?.[2] ?? '');
      prepared(database, source).run(values);
    });
    if (this.isIndexed)
      records.forEach(([id, data], index) =>
        this.store.records.indexes.enter(model, { num: first + index, id, values: JSON.parse(data) as Values }),
      );
    return first;
  }
}
