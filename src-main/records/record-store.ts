import { eq } from 'drizzle-orm';
import { FieldstoneError } from '../../src-shared/errors';
import { rowsIn } from '../../src-shared/fields/children';
import { idsIn } from '../../src-shared/fields/pointer';
import { diffValues, type Json, sameJson, valueAt, type Values } from '../../src-shared/json';
import { memo } from '../../src-shared/memo';
import type { RecordRow } from '../../src-shared/operations/records';
import { titleOf } from '../../src-shared/profile/title';
import type { CodeBook } from '../codes/code-book';
import { DELETED } from '../merge/registers';
import { entityLabel, type EntityModel, rowFieldsOf } from '../profiles/entity-model';
import { type Extra, headsIn, type RecordAction } from '../store/change';
import type { ChangeLog, Origin } from '../store/change-log';
import { type Database, prepared } from '../store/database';
import { holdsValue } from '../store/field-index';
import { records } from '../store/schema';
import { namingKeys, RecordIndexes } from './record-indexes';
import { type Moved, Settler } from './settler';
import { withRows } from './with-rows';

type StoredRecord = typeof records.$inferSelect;
type Content = Pick<RecordRow, 'id' | 'values' | 'unchecked' | 'parent'>;

/** What a change says beside the values that differ. `decides` names the conflicts that it ends. */
type Manner = Pick<Extra, 'in' | 'quiet'> & { decides?: string[] };

const softnessOf = memo(
  ({ fields }: EntityModel) =>
    new Map(
      [...fields.values()].flatMap(({ key, type, compute }): [string, 'computed' | 'growing'][] =>
        type === 'comments' ? [[key, 'growing']] : compute ? [[key, 'computed']] : [],
      ),
    ),
);

type TableRow = Omit<StoredRecord, 'values' | 'deleted'> & { data: string; deleted: number };

const SELECT =
  'SELECT num, id, entity, data, version, last_change AS lastChange, updated_at AS updatedAt, deleted, unchecked, parent FROM records';
const INSERT_RECORD = `INSERT INTO records (id, entity, parent, data, version, last_change, updated_at, deleted, unchecked)
  VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`;
const UPDATE =
  'UPDATE records SET data = ?, version = ?, last_change = ?, updated_at = ?, deleted = ?, unchecked = ? WHERE num = ?';

function fromTable(row: TableRow | undefined): StoredRecord | undefined {
  if (!row) return undefined;
  const { num, id, entity, data, version, lastChange, updatedAt, deleted, unchecked, parent } = row;
  return {
    num,
    id,
    entity,
    values: JSON.parse(data) as Values,
    version,
    lastChange,
    updatedAt,
    deleted: deleted === 1,
    unchecked,
    parent,
  };
}

export function toRow(model: EntityModel, stored: Omit<StoredRecord, 'num'>): RecordRow {
  const { id, values, version, updatedAt, deleted, unchecked, parent } = stored;
  return {
    id,
    title: titleOf(values, model.entity, model.context),
    values,
    version,
    updatedAt,
    deleted,
    unchecked,
    parent,
  };
}

/**
 * Writes each record together with its change and its indexes. Callers hold a transaction, and apply the rules.
 * Child records are records of their own, and their parent holds their ids.
 */
export class RecordStore {
  readonly indexes: RecordIndexes;
  readonly settler: Settler;

  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    codes: CodeBook,
  ) {
    this.indexes = new RecordIndexes(database, codes, (_model, id) => this.stored(id)?.values);
    this.settler = new Settler(database, changes);
  }

  /** The row as it is in the table, whatever its entity. */
  stored(id: string): StoredRecord | undefined {
    return fromTable(prepared<TableRow>(this.database, `${SELECT} WHERE id = ?`).get(id));
  }

  /** Its row number, or 0 if there is no such record. */
  numberOf(id: string): number {
    return prepared<number>(this.database, 'SELECT num FROM records WHERE id = ?').pluck().get(id) ?? 0;
  }

  find(model: EntityModel, id: string): RecordRow | undefined {
    const stored = this.stored(id);
    return stored?.entity === model.num ? toRow(model, stored) : undefined;
  }

  get(model: EntityModel, id: string): RecordRow {
    const record = this.find(model, id);
    if (!record) throw new FieldstoneError('not_found', `There is no ${entityLabel(model)} record with the id ${id}.`);
    return record;
  }

  /** The record in whose form a record is edited: itself, or the outermost of its parents. */
  rootOf(model: EntityModel, id: string): { model: EntityModel; record: RecordRow } {
    const record = this.get(model, id);
    const holder = model.holder();
    return holder && record.parent !== null ? this.rootOf(holder, record.parent) : { model, record };
  }

  /** Values with those of their rows, as they are stored now. */
  withRows(model: EntityModel, values: Values): Values {
    return withRows(model, values, (id) => this.stored(id)?.values);
  }

  /** A record outside the bin, and not among `except`, that holds this value. */
  holderOf(model: EntityModel, key: string, value: Json, except: string[]): RecordRow | undefined {
    const holders = prepared<TableRow>(
      this.database,
      `${SELECT} WHERE ${holdsValue(model.num, key, "json_extract(?, '$')")} LIMIT ?`,
    );
    const stored = fromTable(
      holders.all(JSON.stringify(value), except.length + 1).find(({ id }) => !except.includes(id)),
    );
    return stored && toRow(model, stored);
  }

  /** Creates or updates a record with its rows. One in the bin comes out, and a save that alters nothing logs no change. */
  put(model: EntityModel, id: string, whole: Values, unchecked: string | null, origin: Origin): RecordRow {
    const record = this.putWithRows(model, { id, values: whole, unchecked }, origin);
    return this.resettle(model, id) ? this.get(model, id) : record;
  }

  private putWithRows(
    model: EntityModel,
    { id, values: whole, unchecked }: Omit<Content, 'parent'>,
    origin: Origin,
    within?: Extra['in'],
  ): RecordRow {
    if (model.isPreview) throw new FieldstoneError('refused', 'A preview saves nothing.');
    const parent = within?.[0] ?? null;
    const taken = this.stored(id);
    if (taken && (taken.entity !== model.num || (parent !== null && taken.parent !== parent))) {
      throw new FieldstoneError('conflict', `The id ${id} belongs to another record.`);
    }
    const before = taken && toRow(model, taken);
    const values = { ...whole };
    // The rows go first, and any change to one is a change of its parent too. So the parent's version covers them.
    const mark = before && this.changes.latest();
    for (const [key, rowModel] of rowFieldsOf(model)) {
      const ids = rowsIn(valueAt(whole, key)).flatMap(({ id: row, values: held }) =>
        row === null
          ? []
          : this.putWithRows(rowModel, { id: row, values: held, unchecked: null }, origin, [id, key]).id,
      );
      for (const gone of idsIn(valueAt(before?.values ?? {}, key))) {
        const row = ids.includes(gone) ? undefined : this.find(rowModel, gone);
        if (row) this.moveWithRows(rowModel, row, 'delete', origin);
      }
      if (ids.length > 0) values[key] = ids;
    }
    if (before && !before.deleted && mark === this.changes.latest() && sameJson(before.values, values)) {
      this.setUnchecked(id, unchecked);
      return { ...before, unchecked };
    }
    const action = before ? (before.deleted ? 'restore' : 'update') : 'create';
    const content = { id, values, unchecked, parent };
    const record = this.write(model, action, before, content, origin, before ? {} : { in: within });
    if (before) this.reindexLinkers(model, id, before.values, values);
    return record;
  }

  /** Its rows go and come back with it. */
  setDeleted(model: EntityModel, id: string, deleted: boolean, origin: Origin): void {
    const record = this.find(model, id);
    if (!record || record.deleted === deleted) return;
    this.moveWithRows(model, record, deleted ? 'delete' : 'restore', origin);
    this.resettle(model, id);
  }

  private moveWithRows(
    model: EntityModel,
    record: RecordRow,
    action: 'delete' | 'restore',
    origin: Origin,
    manner: Manner = {},
  ): void {
    for (const [key, rowModel] of rowFieldsOf(model)) {
      for (const row of idsIn(valueAt(record.values, key)).flatMap((id) => this.find(rowModel, id) ?? []))
        if (row.deleted !== (action === 'delete')) this.moveWithRows(rowModel, row, action, origin, { quiet: true });
    }
    this.write(model, action, record, record, origin, manner);
  }

  /**
   * Changes values outside the rules, as a type change does. A record in the bin stays there. `decides` names the
   * conflicts that these values end.
   */
  rewrite(model: EntityModel, record: RecordRow, values: Values, origin: Origin, decides: string[] = []): void {
    const manner = { decides, ...(!decides.includes(DELETED) && { quiet: true }) };
    this.write(model, 'update', record, { ...record, values }, origin, manner);
    this.reindexLinkers(model, record.id, record.values, values);
    const holder = model.holder();
    const parent = holder && record.parent !== null && this.find(holder, record.parent);
    if (parent) this.rewrite(holder, parent, parent.values, origin);
    else this.resettle(model, record.id);
  }

  /** A write to what has been merged can change more than it names, such as its conflicts. */
  private resettle(model: EntityModel, root: string): boolean {
    if (!this.settler.isForked(root)) return false;
    for (const moved of this.settler.settle(root)) this.reindexMoved(moved, model.siblingNumbered);
    return true;
  }

  reindexMoved({ id, before }: Moved, modelOf: EntityModel['siblingNumbered']): void {
    const stored = this.stored(id);
    const model = stored && modelOf(stored.entity);
    if (!model) return;
    this.indexes.update(model, stored);
    this.reindexLinkers(model, id, before, stored.values);
  }

  /** Search finds a record by the names of those that it links to. */
  private reindexLinkers(model: EntityModel, id: string, before: Values, after: Values): void {
    const isRenamed =
      namingKeys(model).some((key) => !sameJson(valueAt(before, key), valueAt(after, key))) ||
      titleOf(before, model.entity, model.context) !== titleOf(after, model.entity, model.context);
    for (const { source } of isRenamed ? this.indexes.backlinks(id) : []) {
      for (let at = this.stored(source); at; at = this.stored(at.parent ?? ''))
        this.reindexOne(model.siblingNumbered(at.entity), at.id);
    }
  }

  /** Also those in the bin. */
  idsOf(entity: number): string[] {
    return this.database
      .select({ id: records.id })
      .from(records)
      .where(eq(records.entity, entity))
      .orderBy(records.num)
      .all()
      .map(({ id }) => id);
  }

  setUnchecked(id: string, unchecked: string | null): void {
    prepared(this.database, 'UPDATE records SET unchecked = ? WHERE id = ?').run(unchecked, id);
  }

  /** The indexes depend on the profile, so they are rewritten when it changes. */
  reindex(model: EntityModel): void {
    this.indexes.rebuild(model);
  }

  private reindexOne(model: EntityModel | undefined, id: string): void {
    const stored = this.stored(id);
    if (model && stored) this.indexes.update(model, stored);
  }

  private write(
    model: EntityModel,
    action: RecordAction,
    before: RecordRow | undefined,
    { id, values, unchecked, parent }: Content,
    origin: Origin,
    { decides = [], ...manner }: Manner,
  ): RecordRow {
    const subject = { profile: model.profile.key, entity: model.entity.key, record: id };
    const parents = before ? headsIn(before.version) : [];
    const data = diffValues(before?.values ?? {}, values);
    for (const key of decides) if (key !== DELETED) data[key] = valueAt(values, key);
    const written = [...Object.keys(data), ...(action === 'update' && !manner.quiet ? [DELETED] : [])];
    const undecided = written.filter((key) => !decides.includes(key));
    const soft = [...softnessOf(model)].filter(([key]) => before && Object.hasOwn(data, key));
    const extra = {
      ...manner,
      keeps: before && this.settler.keptBy(id, before.values, undecided),
      soft: soft.length > 0 ? Object.fromEntries(soft) : undefined,
    };
    const change = { action, ...subject, parents, data, extra };
    const { num: lastChange, version, at } = this.changes.append(change, origin);
    const deleted = action === 'update' ? Boolean(before?.deleted) : action === 'delete';
    const state = [JSON.stringify(values), version, lastChange, at, Number(deleted), unchecked];
    const { database } = this;
    // A RETURNING clause would cost each write a statement journal, and with it a flush of the search index.
    const num = before
      ? this.numberOf(id)
      : Number(prepared(database, INSERT_RECORD).run(id, model.num, parent, state).lastInsertRowid);
    if (before) prepared(database, UPDATE).run(state, num);
    this.indexes.update(model, { num, id, values });
    return toRow(model, {
      id,
      entity: model.num,
      parent,
      values,
      version,
      lastChange,
      updatedAt: at,
      deleted,
      unchecked,
    });
  }
}
