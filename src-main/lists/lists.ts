import { typeOf } from '../../src-shared/fields/catalogue';
import { FieldstoneError } from '../../src-shared/errors';
import { memo } from '../../src-shared/memo';
import { BY_CREATION, BY_LAST_CHANGE, type RecordRow } from '../../src-shared/operations/records';
import type { Log } from '../logs/log';
import { type EntityModel, fieldOf } from '../profiles/entity-model';
import { type Condition, conditionsOf, type RecordList, type RecordQuery } from '../records/record-list';
import { pacer } from '../jobs/pace';
import { searchMarks } from '../search/find';
import type { ChangeLog } from '../store/change-log';
import { type Database, prepared } from '../store/database';
import { atOneMoment } from '../store/snapshot';
import type { Column } from './column';
import { ColumnFolder } from './column-folder';
import { ColumnShelf } from './column-shelf';
import type { ColumnMaker } from './column-threads';
import { pageOf } from './paging';
import { passingGroups, type Runs } from './passing';
import { Roll } from './roll';

/** Below this many records, reading them all is quick enough. */
export const LONG_LIST = 3000;
/** SQLite sorts and filters so many search results sooner than a column is gone through. */
const FEW_FOUND = 300;
/** How many columns a list shows at first, if its entity does not say. */
const FIRST_COLUMNS = 6;
const IDS_AT_ONCE = 5000;

type Query = Omit<RecordQuery, 'equal'>;

interface Parts {
  database: Database;
  changes: ChangeLog;
  folder: string;
  log: Log;
  list: RecordList;
}

interface Selection {
  nums: number[] | Uint32Array;
  total: number;
}

const rollOf = memo((column: Column) => new Roll(column));

function listedKeys({ entity, fields }: EntityModel): string[] {
  const plain = [...fields.values()].filter(
    (field) => !typeOf(field).valueless && !typeOf(field).secret && !typeOf(field).bulky,
  );
  return (entity.columns ?? plain.slice(0, FIRST_COLUMNS).map(({ key }) => key)).filter((key) => fields.has(key));
}

/**
 * Lists for screens and programs. It gives what `RecordList` does, but for a long list it works from columns that
 * another thread has sorted, so its time hardly grows with the records and it never holds up the core for long.
 */
export class Lists {
  private readonly shelf: ColumnShelf | undefined;
  /** For each model: the work of making its first columns, and what it was started for. */
  private readonly preparing = new WeakMap<EntityModel, { roll: Column | undefined; work: Promise<void> }>();
  private sifted: { column: Column; name: string; runs: Promise<Runs> }[] = [];

  /** With no `maker`, every list is read as a short one is. */
  constructor(
    private readonly parts: Parts,
    private readonly maker: ColumnMaker | undefined,
  ) {
    this.shelf = maker && new ColumnShelf(parts, maker);
  }

  async page(
    model: EntityModel,
    query: Query,
    offset: number,
    limit: number,
  ): Promise<{ rows: RecordRow[]; total: number }> {
    const { list } = this.parts;
    return this.select(model, query, offset, limit, ({ nums, total }) => ({ rows: list.numbered(model, nums), total }));
  }

  /** The row numbers of all its records, in order. */
  nums(model: EntityModel, query: Query): Promise<Selection['nums']> {
    return this.select(model, query, 0, Number.MAX_SAFE_INTEGER, ({ nums }) => nums);
  }

  async ids(model: EntityModel, query: Query): Promise<string[]> {
    const nums = await this.nums(model, query);
    const source =
      'SELECT records.id FROM json_each(?) AS wanted CROSS JOIN records ON num = wanted.value ORDER BY wanted.key';
    const [ids, pace] = [[] as string[], pacer()];
    for (let start = 0; start < nums.length; start += IDS_AT_ONCE, await pace())
      ids.push(
        ...prepared<string>(this.parts.database, source)
          .pluck()
          .all(JSON.stringify(Array.from(nums.slice(start, start + IDS_AT_ONCE)))),
      );
    return ids;
  }

  /** How many records an entity has outside the bin, or in it. */
  count(model: EntityModel, bin = false): number {
    const shelf = this.isLong(model) ? this.shelf : undefined;
    const column = shelf?.peek(model, BY_LAST_CHANGE);
    if (!column) void shelf?.prepare(model, [BY_LAST_CHANGE]);
    try {
      column?.catchUp();
      if (column) return rollOf(column).side(bin).count;
    } catch {
      shelf?.unload();
    }
    return this.parts.list.count(model, { bin });
  }

  /** Has the columns made that a long list starts with. It happens by itself when the list is shown. */
  prepare(model: EntityModel): Promise<void> {
    const { shelf } = this;
    if (!shelf || !this.isLong(model)) return Promise.resolve();
    // What makes the roll's file out of date does the same to the others.
    const roll = shelf.peek(model, BY_LAST_CHANGE);
    const known = this.preparing.get(model);
    const work =
      known?.roll && known.roll === roll ? known.work : shelf.prepare(model, [BY_LAST_CHANGE, ...listedKeys(model)]);
    this.preparing.set(model, { roll, work });
    return work;
  }

  /** Deletes all that it has kept. Call it when values have been erased. */
  async forget(): Promise<void> {
    this.sifted = [];
    await this.maker?.stop();
    this.shelf?.unload();
    new ColumnFolder(this.parts.folder).clear();
  }

  async close(): Promise<void> {
    await this.maker?.stop();
  }

  private isLong({ num }: EntityModel): boolean {
    const source = `SELECT 1 FROM records WHERE entity = ? LIMIT 1 OFFSET ${LONG_LIST - 1}`;
    return this.shelf !== undefined && prepared(this.parts.database, source).get(num) !== undefined;
  }

  /** `use` runs at the very moment for which the selection holds. */
  private async select<T>(
    model: EntityModel,
    query: Query,
    offset: number,
    limit: number,
    use: (selection: Selection) => T,
  ): Promise<T> {
    const { database, list, log } = this.parts;
    const read = (found?: number[]): T =>
      atOneMoment(database, () => use(list.select(model, { ...query, found }, offset, limit)));
    const { shelf } = this;
    if (!shelf || !this.isLong(model)) return read();
    void this.prepare(model);
    const search = query.search?.trim() ? query.search : undefined;
    const found =
      search === undefined ? undefined : { marks: searchMarks(database, model.num, search), version: this.version() };
    if (found && found.marks.count < FEW_FOUND) return read([...found.marks]);
    for (let tries = 2; tries > 0; tries -= 1)
      try {
        const plan = await this.plan(shelf, model, query);
        if (!plan) break;
        return atOneMoment(database, () => {
          const { roll, sorted, sieves } = plan;
          for (const column of [roll, sorted, ...sieves.map((sieve) => sieve.column)]) column?.catchUp();
          let marks = rollOf(roll).side(query.bin === true);
          if (found)
            marks = (
              found.version === this.version() ? found.marks : searchMarks(database, model.num, search ?? '')
            ).within(marks);
          for (const { column, runs, condition } of sieves)
            marks = column.passing(runs, condition.test, marks.end).within(marks);
          const nums = pageOf(marks, sorted?.order(), query.sort?.descending ?? true, offset, limit);
          return use({ nums, total: marks.count });
        });
      } catch (error) {
        if (error instanceof FieldstoneError) throw error;
        // A newer file may have replaced one that was being read.
        shelf.unload();
        if (tries === 1)
          log.write('warn', `The kept order of a list could not be read, and is made again: ${String(error)}`);
        if (tries === 1) await this.forget();
      }
    return read();
  }

  private version(): number {
    return this.parts.changes.latest();
  }

  /** All that can take long. Undefined if SQLite is to answer after all. */
  private async plan(shelf: ColumnShelf, model: EntityModel, query: Query): Promise<Plan | undefined> {
    const conditions = conditionsOf(model, query);
    const key = query.sort?.field ?? BY_LAST_CHANGE;
    const isPlain = conditions.length === 0 && !query.search?.trim() && key === BY_LAST_CHANGE;
    // An index has that order, so the list that the app starts with never waits.
    const roll = isPlain ? shelf.peek(model, BY_LAST_CHANGE) : await shelf.take(model, BY_LAST_CHANGE);
    if (!roll) return undefined;
    const sorted = key === BY_CREATION ? undefined : key === BY_LAST_CHANGE ? roll : await shelf.take(model, key, true);
    if (!sorted && key !== BY_CREATION) return undefined;
    const sieves: Plan['sieves'] = [];
    for (const condition of conditions) {
      const column = await shelf.take(model, condition.key);
      if (!column) return undefined;
      sieves.push({ column, condition, runs: await this.sift(model, column, condition) });
    }
    sorted?.catchUp();
    const pace = pacer();
    for (const record of sorted?.newer.values() ?? []) {
      if (record.place !== undefined) continue;
      sorted?.placeOf(record);
      await pace();
    }
    return { roll, sorted, sieves };
  }

  /** Each page of a list asks again for what its filters let through. */
  private sift(model: EntityModel, column: Column, condition: Condition): Promise<Runs> {
    const { name, key } = condition;
    const known = this.sifted.find((each) => each.column === column && each.name === name);
    const runs = known?.runs ?? passingGroups(column, condition, fieldOf(model, key), model.context);
    this.sifted = [...this.sifted.filter((each) => each !== known).slice(-3), { column, name, runs }];
    return runs;
  }
}

interface Plan {
  roll: Column;
  sorted: Column | undefined;
  sieves: { column: Column; condition: Condition; runs: Runs }[];
}
