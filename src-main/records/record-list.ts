import { and, asc, count, desc, eq, type SQL, sql } from 'drizzle-orm';
import { sortKeyOf } from '../../src-shared/fields/values';
import { compileFilter } from '../../src-shared/filters/filter';
import type { Json } from '../../src-shared/json';
import { BY_CREATION, BY_LAST_CHANGE, type ListQuery, type RecordRow } from '../../src-shared/operations/records';
import { type EntityModel, fieldOf } from '../profiles/entity-model';
import type { Database } from '../store/database';
import { fieldEquals, fieldJson, liveRecordsOf } from '../store/field-index';
import { records } from '../store/schema';
import { marked, searchMarks } from '../search/find';
import { toRow } from './record-store';

export interface RecordQuery extends ListQuery {
  /** Values that a record must hold, by field. */
  equal?: [key: string, value: Json][];
  /** Tests that a field's stored value must pass. */
  tests?: [key: string, test: (stored: Json) => boolean][];
}

/** Searches, sorts and pages an entity's records. */
export class RecordList {
  private sortKey: (stored: Json) => string | number | null = () => null;

  private tests: ((stored: Json) => boolean)[] = [];

  constructor(private readonly database: Database) {
    // Only a field's type knows its order (options go by label) and its filters, so SQLite calls back to ask.
    const read = (json: unknown): Json => (typeof json === 'string' ? (JSON.parse(json) as Json) : null);
    database.$client.function('sort_key', (json: unknown) => this.sortKey(read(json)));
    database.$client.function('passes', (index: unknown, json: unknown) =>
      Number(this.tests[Number(index)]?.(read(json))),
    );
  }

  count(model: EntityModel, query: RecordQuery): number {
    return (
      this.database.select({ total: count() }).from(records).where(this.conditions(model, query)).get()?.total ?? 0
    );
  }

  page(model: EntityModel, query: RecordQuery, offset: number, limit: number): RecordRow[] {
    const rows = this.database
      .select()
      .from(records)
      .where(this.conditions(model, query))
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
      .where(this.conditions(model, query))
      .orderBy(...this.order(model, query))
      .all();
    return rows.map((row) => row.id);
  }

  /** The row numbers of the records, in order. A million of them take a few megabytes. */
  nums(model: EntityModel, query: RecordQuery): number[] {
    const { sql: source, params } = this.database
      .select({ num: records.num })
      .from(records)
      .where(this.conditions(model, query))
      .orderBy(...this.order(model, query))
      .toSQL();
    return this.database.$client
      .prepare<unknown[], number>(source)
      .pluck()
      .all(...params);
  }

  private order(model: EntityModel, { sort }: RecordQuery): SQL[] {
    if (!sort) return [desc(records.lastChange)];
    const direction = sort.descending ? desc : asc;
    if (sort.field === BY_LAST_CHANGE) return [direction(records.lastChange)];
    if (sort.field === BY_CREATION) return [direction(records.num)];
    const field = fieldOf(model, sort.field);
    this.sortKey = (stored) => sortKeyOf(stored, field, model.context);
    return [sql`${direction(sql`sort_key(${fieldJson(field.key)})`)} NULLS LAST`, asc(records.num)];
  }

  private conditions(model: EntityModel, query: RecordQuery): SQL | undefined {
    const { bin, search = '', equal = [], filters = [], tests = [] } = query;
    const all = filters
      .map((filter) => [filter.field, compileFilter(filter, fieldOf(model, filter.field), model.context)] as const)
      .concat(tests);
    this.tests = all.map(([, test]) => test);
    return and(
      bin ? and(eq(records.entity, model.num), eq(records.deleted, true)) : liveRecordsOf(model.num),
      search.trim() === ''
        ? undefined
        : sql`${records.num} IN (SELECT value FROM json_each(${JSON.stringify([...marked(searchMarks(this.database, model.num, search))])}))`,
      ...equal.map(([key, value]) => fieldEquals(key, value)),
      ...all.map(([key], index) => sql`passes(${index}, ${fieldJson(key)})`),
    );
  }
}
