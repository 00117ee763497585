import { typeOf } from '../../src-shared/fields/catalogue';
import { idsIn } from '../../src-shared/fields/pointer';
import { searchTextOf } from '../../src-shared/fields/values';
import { valueAt, type Values } from '../../src-shared/json';
import { memo } from '../../src-shared/memo';
import { fieldsInPattern } from '../../src-shared/profile/title';
import type { CodeBook } from '../codes/code-book';
import { scopeOf } from '../codes/pattern';
import { piecesOf } from '../codes/pieces';
import { indexShapes } from '../land/shape-index';
import type { EntityModel } from '../profiles/entity-model';
import { type Database, prepared } from '../store/database';
import { BulkIndexer, clearSearchIndex, indexRecord } from '../search/segments';
import { searchWords } from '../search/words';
import { walkRecords } from '../store/walk-records';

/** A record that points at another. */
export interface Backlink {
  source: string;
  entity: number;
  field: string;
}

type Load = (model: EntityModel, id: string) => Values | undefined;

/** What is derived from a record's values: its words for search, its links, and its codes. */
export class RecordIndexes {
  constructor(
    private readonly database: Database,
    private readonly codes: CodeBook,
    private readonly load: Load,
  ) {}

  update(model: EntityModel, { num, id, values }: { num: number; id: string; values: Values }): void {
    indexRecord(this.database, model.num, num, this.wordsOf(model, values));
    this.enterAgain(model, { num, id, values });
  }

  /** `update` for all of an entity's records. Nothing is left of the words that they had. */
  rebuild(model: EntityModel): void {
    const { database } = this;
    const nums = prepared<number>(database, 'SELECT num FROM records WHERE entity = ? ORDER BY num').pluck();
    const words = new BulkIndexer(database, model.num);
    clearSearchIndex(database, model.num);
    for (const record of walkRecords(database, nums.all(model.num))) {
      words.add(record.num, this.wordsOf(model, record.values));
      this.enterAgain(model, record);
    }
    words.finish();
  }

  /** All but the words, for a record whose links are not in the index. */
  enter(model: EntityModel, { num, id, values }: { num: number; id: string; values: Values }): void {
    const { database } = this;
    indexShapes(database, model, num, values);
    // A retired field's links count too, since it can come back.
    for (const field of model.entity.fields) {
      if (field.type !== 'link' && field.type !== 'code') continue;
      const value = valueAt(values, field.key);
      if (field.type === 'link')
        for (const target of idsIn(value))
          prepared(database, 'INSERT OR IGNORE INTO links (source, field, target) VALUES (?, ?, ?)').run(
            num,
            field.key,
            target,
          );
      if (field.type !== 'code' || value === null) continue;
      const scope = scopeOf(field.parts, (key) => piecesOf(model, key, valueAt(values, key), this.load));
      this.codes.enter({ entity: model.num, field: field.key }, scope, String(value), id);
    }
  }

  /** With `areSound`, the values have just been read, and are not read again. */
  wordsOf(model: EntityModel, values: Values, areSound = false): string {
    return searchWords(this.texts(model, values, areSound));
  }

  /** The records outside the bin that link to one. */
  backlinks(target: string): Backlink[] {
    return prepared<Backlink>(
      this.database,
      'SELECT id AS source, entity, field FROM links JOIN records ON num = source WHERE target = ? AND deleted = 0',
    ).all(target);
  }

  private enterAgain(model: EntityModel, record: { num: number; id: string; values: Values }): void {
    prepared(this.database, 'DELETE FROM links WHERE source = ?').run(record.num);
    this.enter(model, record);
  }

  /** A record is also found by what its rows hold. */
  private texts(model: EntityModel, values: Values, areSound: boolean): string[] {
    const texts: string[] = [];
    for (const { key, field, type, rows } of searchedFields(model)) {
      const value = valueAt(values, key);
      if (rows) for (const id of idsIn(value)) texts.push(...this.texts(rows, this.load(rows, id) ?? {}, areSound));
      else if (value !== null)
        texts.push(
          areSound
            ? (type.searchText ?? type.format)(value, field, model.context)
            : searchTextOf(value, field, model.context),
        );
    }
    return texts;
  }
}

/** Whether `enter` has anything to do for its records. */
export const hasMoreThanWords = ({ entity }: EntityModel): boolean =>
  entity.fields.some(({ type }) => type === 'link' || type === 'geometry' || type === 'code');

/** The fields that name a record, in its title or in a link. */
export function namingKeys({ profile, entity }: EntityModel): string[] {
  const displayed = profile.entities
    .flatMap(({ fields }) => fields)
    .flatMap((field) => (field.type === 'link' && field.entity === entity.key && field.display) || []);
  return [...fieldsInPattern(entity.title ?? ''), ...displayed];
}

/** What names a record always finds it. Where no field is searchable, all are. */
const searchedFields = memo((model: EntityModel) => {
  const naming = namingKeys(model);
  const noneIs = model.entity.fields.every((field) => field.searchable === false || field.type === 'documents');
  return [...model.fields.values()]
    .filter((field) => field.searchable !== false || noneIs || naming.includes(field.key))
    .map((field) => ({
      key: field.key,
      field,
      type: typeOf(field),
      rows: field.type === 'children' ? model.related(field.entity) : undefined,
    }));
});
