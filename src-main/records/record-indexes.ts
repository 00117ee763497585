import { and, eq } from 'drizzle-orm';
import type { Field } from '../../src-shared/fields/catalogue';
import { idsIn } from '../../src-shared/fields/pointer';
import { searchTextOf } from '../../src-shared/fields/values';
import { valueAt, type Values } from '../../src-shared/json';
import { fieldsInPattern } from '../../src-shared/profile/title';
import type { CodeBook } from '../codes/code-book';
import { scopeOf } from '../codes/pattern';
import { piecesOf } from '../codes/pieces';
import { indexShapes } from '../land/shape-index';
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
    indexShapes(database, model, num, values);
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

  /** A record is also found by what its rows hold. */
  private words(model: EntityModel, values: Values): string[] {
    return searchedFields(model).flatMap((field) => {
      const value = valueAt(values, field.key);
      const rowModel = field.type === 'children' && model.related(field.entity);
      return rowModel
        ? idsIn(value).flatMap((id) => this.words(rowModel, this.load(rowModel, id) ?? {}))
        : searchTextOf(value, field, model.context);
    });
  }
}

/** The fields that name a record, in its title or in a link. */
export function namingKeys({ profile, entity }: EntityModel): string[] {
  const displayed = profile.entities
    .flatMap(({ fields }) => fields)
    .flatMap((field) => (field.type === 'link' && field.entity === entity.key && field.display) || []);
  return [...fieldsInPattern(entity.title ?? ''), ...displayed];
}

const searched = new WeakMap<EntityModel, Field[]>();

/** What names a record always finds it. Where no field is searchable, all are. */
function searchedFields(model: EntityModel): Field[] {
  const known = searched.get(model);
  if (known) return known;
  const { entity } = model;
  const naming = namingKeys(model);
  const noneIs = entity.fields.every((field) => field.searchable === false || field.type === 'documents');
  const fields = [...model.fields.values()].filter(
    (field) => field.searchable !== false || noneIs || naming.includes(field.key),
  );
  searched.set(model, fields);
  return fields;
}
