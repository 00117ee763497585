import { and, eq } from 'drizzle-orm';
import { idsIn } from '../../src-shared/fields/pointer';
import { searchTextOf } from '../../src-shared/fields/values';
import { valueAt, type Values } from '../../src-shared/json';
import { fieldsInPattern } from '../../src-shared/profile/title';
import type { CodeBook } from '../codes/code-book';
import { scopeOf } from '../codes/pattern';
import { piecesOf } from '../codes/pieces';
import type { EntityModel } from '../profiles/entity-model';
import type { Database } from '../store/database';
import { links, records } from '../store/schema';
import { indexRecord } from '../store/search-index';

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
    const { database } = this;
    indexRecord(database, num, this.words(model, values));
    database.delete(links).where(eq(links.source, num)).run();
    // A retired field's links count too, since it can come back.
    for (const field of model.entity.fields) {
      const value = valueAt(values, field.key);
      if (field.type === 'link')
        for (const target of idsIn(value))
          database.insert(links).values({ source: num, field: field.key, target }).onConflictDoNothing().run();
      if (field.type !== 'code' || value === null) continue;
      const scope = scopeOf(field.parts, (key) => piecesOf(model, key, valueAt(values, key), this.load));
      this.codes.enter({ entity: model.num, field: field.key }, scope, String(value), id);
    }
  }

  /** The records outside the bin that link to one. */
  backlinks(target: string): Backlink[] {
    return this.database
      .select({ source: records.id, entity: records.entity, field: links.field })
      .from(links)
      .innerJoin(records, eq(records.num, links.source))
      .where(and(eq(links.target, target), eq(records.deleted, false)))
      .all();
  }

  private words(model: EntityModel, values: Values): string[] {
    // What names a record always finds it, and so does what its rows hold. With no searchable field, all count.
    const noneIsSearchable = model.entity.fields.every(
      (field) => field.searchable === false || field.type === 'documents',
    );
    const inTitle = fieldsInPattern(model.entity.title ?? '');
    return [...model.fields.values()].flatMap((field) => {
      const value = valueAt(values, field.key);
      if (value === null || (field.searchable === false && !noneIsSearchable && !inTitle.includes(field.key)))
        return [];
      const rowModel = field.type === 'children' && model.related(field.entity);
      return rowModel
        ? idsIn(value).flatMap((id) => this.words(rowModel, this.load(rowModel, id) ?? {}))
        : searchTextOf(value, field, model.context);
    });
  }
}
