import type { Json, Values } from '../../src-shared/json';
import type { EntityModel } from '../profiles/entity-model';
import { BulkInsert } from '../store/bulk-insert';
import { CHANGE_COLUMNS, type ChangeLog, type Origin } from '../store/change-log';
import { type Database, prepared } from '../store/database';
import { holdsValue } from '../store/field-index';
import { BulkIndexer } from '../search/segments';
import { hasMoreThanWords } from './record-indexes';
import type { RecordStore } from './record-store';

/** Its values as JSON text, its words for search, and the value of each unique field in form order. */
export type NewRecord = [id: string, data: string, words: string, ...unique: Json[]];

/** In the order in which a `NewRecord` has their values. */
export const uniqueKeysOf = (model: EntityModel): string[] =>
  [...model.fields.values()].flatMap(({ key, unique }) => (unique ? key : []));

// OR FAIL spares SQLite a journal for each statement. The caller rolls back on any error.
const INSERT_RECORDS = new BulkInsert<NewRecord>(
  (values) =>
    `INSERT OR FAIL INTO records (num, id, entity, data, version, last_change, updated_at, deleted)
   SELECT @num + column1, column2, @entity, column3, @device || ':' || (@seq + column1), @change + column1, @at, 0
   FROM (${values})`,
  2,
  ([id, data]) => [id, data],
);
const INSERT_CHANGES = `INSERT OR FAIL INTO changes (num, ${CHANGE_COLUMNS})
  SELECT last_change, @device, last_change - @change + @seq, 'create', @profile, @key, id, '[]', @author, @source, updated_at, data
  FROM records WHERE num >= @num`;

/**
 * Writes many new records of one entity just as `RecordStore.put` would, with a few statements for all. They have
 * met the rules already, and have no rows.
 */
export class NewRecords {
  private readonly uniqueKeys: string[];
  private readonly isIndexed: boolean;
  private readonly words: BulkIndexer;

  constructor(
    private readonly store: { database: Database; changes: ChangeLog; records: RecordStore },
    private readonly model: EntityModel,
    private readonly origin: Origin,
  ) {
    this.uniqueKeys = uniqueKeysOf(model);
    this.words = new BulkIndexer(store.database, model.num);
    this.isIndexed = hasMoreThanWords(model);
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
    const first = this.writeSome(records);
    this.finish();
    return first;
  }

  /** Makes search find what `writeSome` has written. Call it before any of those records changes, and before the commit. */
  finish(): void {
    this.words.finish();
  }

  /** `write` for one batch of many, whose words are indexed far faster together. */
  writeSome(records: NewRecord[]): number {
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
    INSERT_RECORDS.run(database, records, (from) => ({ ...common, ...numbers(from) }));
    prepared(database, INSERT_CHANGES).run({
      ...common,
      ...numbers(0),
      author: this.origin.author,
      source: this.origin.source,
      profile: model.profile.key,
      key: model.entity.key,
    });
    records.forEach((record, index) => this.words.add(first + index, record[2]));
    if (this.isIndexed)
      records.forEach(([id, data], index) =>
        this.store.records.indexes.enter(model, { num: first + index, id, values: JSON.parse(data) as Values }),
      );
    return first;
  }
}
