import { and, asc, count, desc, eq, type SQL, sql } from 'drizzle-orm';
import { typeOf } from '../../src-shared/fields/catalogue';
import { sortKeyOf } from '../../src-shared/fields/values';
import { localDate } from '../../src-shared/fields/calendar';
import { compileFilter, type Filter } from '../../src-shared/filters/filter';
import type { Json, Values } from '../../src-shared/json';
import { BY_CREATION, BY_LAST_CHANGE, type ListQuery, type RecordRow } from '../../src-shared/operations/records';
import { titleOf } from '../../src-shared/profile/title';
import { type EntityModel, fieldOf } from '../profiles/entity-model';
import { type Database, prepared } from '../store/database';
import { fieldEquals, fieldJson, liveRecordsOf } from '../store/field-index';
import { records } from '../store/schema';
import { searchMarks } from '../search/find';
import { toRow } from './record-store';

type Row = [
  id: string,
  data: string,
  version: string,
  updatedAt: string,
  deleted: number,
  unchecked: string | null,
  parent: string | null,
];

/** Takes a value as JSON text. */
type Callback<T> = (json: unknown) => T | null;

const OF_NUMS = `SELECT records.id, data, version, updated_at, deleted, unchecked, records.parent
  FROM json_each(?) AS wanted CROSS JOIN records ON num = wanted.value ORDER BY wanted.key`;

export interface RecordQuery extends ListQuery {
  /** Values that a record must hold, by field. */
  equal?: [key: string, value: Json][];
  conditions?: Condition[];
  /** The row numbers that `search` finds, where those are known. */
  found?: number[];
}

/** A test that a field's stored value must pass. */
export interface Condition {
  key: string;
  /** Conditions of one name let the same values through. */
  name: string;
  test(stored: Json): boolean;
  /** A filter that agrees with the test, but for values that sort as its operand does. */
  filter?: Filter;
}

export function conditionsOf(model: EntityModel, { filters = [], conditions = [] }: RecordQuery): Condition[] {
  const own = filters.map((filter) => ({
    key: filter.field,
    name: JSON.stringify(filter),
    test: compileFilter(filter, fieldOf(model, filter.field), model.context),
    filter,
  }));
  // An operand can be "today".
  return [...own, ...conditions].map((each) => ({ ...each, name: `${localDate(model.context.now())} ${each.name}` }));
}

/** Searches, sorts and pages an entity's records in SQLite, which reads them all to sort or filter. See also `Lists`. */
export class RecordList {
  private sortKey: Callback<string | number | null> = () => null;

  private tests: Callback<boolean>[] = [];

  constructor(private readonly database: Database) {
    // Only a field's type knows its order (options go by label) and its filters, so SQLite calls back to ask.
    database.$client.function('sort_key', (json: unknown) => this.sortKey(json));
    database.$client.function('passes', (index: unknown, json: unknown) => Number(this.tests[Number(index)]?.(json)));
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
  nums(model: EntityModel, query: RecordQuery, offset = 0, limit = Number.MAX_SAFE_INTEGER): number[] {
    const { sql: source, params } = this.database
      .select({ num: records.num })
      .from(records)
      .where(this.conditions(model, query))
      .orderBy(...this.order(model, query))
      .limit(limit)
      .offset(offset)
      .toSQL();
    // One text costs a fraction of the time and memory of a million rows.
    const all = this.database.$client.prepare<unknown[], string>(`SELECT json_group_array(num) FROM (${source})`);
    return JSON.parse(all.pluck().get(...params) ?? '[]') as number[];
  }

  /** A page of row numbers, and how many there are in all. */
  select(model: EntityModel, query: RecordQuery, offset: number, limit: number): { nums: number[]; total: number } {
    const searched = { ...query, found: this.found(model, query) };
    const nums = this.nums(model, searched, offset, limit);
    const isLast = nums.length < limit && (nums.length > 0 || offset === 0);
    return { nums, total: isLast ? offset + nums.length : this.count(model, searched) };
  }

  /** The records with these row numbers, in that order. */
  numbered(model: EntityModel, nums: ArrayLike<number>): RecordRow[] {
    return prepared<Row>(this.database, OF_NUMS)
      .raw()
      .all(JSON.stringify(Array.from(nums)))
      .map(([id, data, version, updatedAt, deleted, unchecked, parent]) => {
        const values = JSON.parse(data) as Values;
        const title = titleOf(values, model.entity, model.context);
        return { id, title, values, version, updatedAt, deleted: deleted === 1, unchecked, parent };
      });
  }

  private found(model: EntityModel, { search = '', found }: RecordQuery): number[] | undefined {
    return found ?? (search.trim() === '' ? undefined : [...searchMarks(this.database, model.num, search)]);
  }

  /** SQLite cannot be asked anything while it calls back, so the answers for values that name others are found first. */
  private callback<T>(model: EntityModel, key: string, answer: (stored: Json) => T): Callback<T> {
    const read = (json: unknown): T => answer(typeof json === 'string' ? (JSON.parse(json) as Json) : null);
    const field = fieldOf(model, key);
    if (!typeOf(field).names && !('entity' in field)) return read;
    const values = this.database.values<[unknown]>(
      sql`SELECT DISTINCT ${fieldJson(key)} FROM records WHERE entity = ${model.num}`,
    );
    const answers = new Map(values.map(([json]) => [json, read(json)]));
    return (json) => answers.get(json) ?? null;
  }

  private order(model: EntityModel, { sort }: RecordQuery): SQL[] {
    if (!sort) return [desc(records.lastChange), desc(records.num)];
    const direction = sort.descending ? desc : asc;
    if (sort.field === BY_LAST_CHANGE) return [direction(records.lastChange), direction(records.num)];
    if (sort.field === BY_CREATION) return [direction(records.num)];
    const field = fieldOf(model, sort.field);
    this.sortKey = this.callback(model, field.key, (stored) => sortKeyOf(stored, field, model.context));
    const value = fieldJson(field.key);
    return [sql`${direction(sql`sort_key(${value})`)} NULLS LAST`, direction(value), direction(records.num)];
  }

  private conditions(model: EntityModel, query: RecordQuery): SQL | undefined {
    const { bin = false, equal = [] } = query;
    const conditions = conditionsOf(model, query);
    const found = this.found(model, query);
    this.tests = conditions.map(({ key, test }) => this.callback(model, key, test));
    return and(
      // The plus keeps SQLite from going through the whole entity for the few that a search has found.
      found
        ? sql`${records.num} IN (SELECT value FROM json_each(${JSON.stringify(found)})) AND +entity = ${model.num} AND +deleted = ${Number(bin)}`
        : bin
          ? and(eq(records.entity, model.num), eq(records.deleted, true))
          : liveRecordsOf(model.num),
      ...equal.map(([key, value]) => fieldEquals(key, value)),
      ...conditions.map(({ key }, index) => sql`passes(${index}, ${fieldJson(key)})`),
    );
  }
}
