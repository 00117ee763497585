import { and, asc, count, desc, eq, type SQL, sql } from 'drizzle-orm';
import { sortKeyOf } from '../../src-shared/fields/values';
import type { Json } from '../../src-shared/json';
import { BY_LAST_CHANGE, type ListQuery, type RecordRow } from '../../src-shared/operations/records';
import { type EntityModel, fieldOf } from '../profiles/entity-model';
import type { Database } from '../store/database';
import { fieldEquals, fieldJson, liveRecordsOf } from '../store/field-index';
import { records } from '../store/schema';
import { matchesSearch } from '../store/search-index';
import { toRow } from './record-store';

export interface RecordQuery extends ListQuery {
  /** Values that a record must hold, by field. */
  equal?: [key: string, value: Json][];
}

/** Searches, sorts and pages an entity's records. */
export class RecordList {
  private sortKey: (stored: Json) => string | number | null = () => null;

  constructor(private readonly database: Database) {
    // Only a field's type knows its order (options go by label), so SQLite calls back to ask.
    database.$client.function('sort_key', (json: unknown) =>
      typeof json === 'string' ? this.sortKey(JSON.parse(json) as Json) : null,
    );
  }

  count(model: EntityModel, query: RecordQuery): number {
    return this.database.select({ total: count() }).from(records).where(conditions(model, query)).get()?.total ?? 0;
  }

  page(model: EntityModel, query: RecordQuery, offset: number, limit: number): RecordRow[] {
    const rows = this.database
      .select()
      .from(records)
      .where(conditions(model, query))
      .orderBy(...this.order(model, query))
      .limit(limit)
      .offset(offset)
      .all();
    return rows.map((stored) => toRow(model, stored));
  }

  ids(model: EntityModel, query: RecordQuery): string[] {
    const rows = this.database
      .select({ id: records.id })
      .from(records)
      .where(conditions(model, query))
      .orderBy(...this.order(model, query))
      .all();
    return rows.map((row) => row.id);
  }

  private order(model: EntityModel, { sort }: RecordQuery): SQL[] {
    if (!sort) return [desc(records.lastChange)];
    const direction = sort.descending ? desc : asc;
    if (sort.field === BY_LAST_CHANGE) return [direction(records.lastChange)];
    const field = fieldOf(model, sort.field);
    this.sortKey = (stored) => sortKeyOf(stored, field, model.context);
    return [sql`${direction(sql`sort_key(${fieldJson(field.key)})`)} NULLS LAST`, asc(records.num)];
  }
}

function conditions(model: EntityModel, { bin, search = '', equal = [] }: RecordQuery): SQL | undefined {
  return and(
    bin ? and(eq(records.entity, model.num), eq(records.deleted, true)) : liveRecordsOf(model.num),
    matchesSearch(search),
    ...equal.map(([key, value]) => fieldEquals(key, value)),
  );
}
