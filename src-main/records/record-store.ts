import { eq } from 'drizzle-orm';
import { FieldstoneError } from '../../src-shared/errors';
import { rowsIn } from '../../src-shared/fields/children';
import { idsIn } from '../../src-shared/fields/pointer';
import { diffValues, type Json, valueAt, type Values } from '../../src-shared/json';
import type { HistoryEntry, RecordRow } from '../../src-shared/operations/records';
import { titleOf } from '../../src-shared/profile/title';
import type { CodeBook } from '../codes/code-book';
import { entityLabel, type EntityModel, rowFieldsOf } from '../profiles/entity-model';
import type { ChangeLog, Origin } from '../store/change-log';
import { type Database, prepared } from '../store/database';
import { holdsValue } from '../store/field-index';
import { records } from '../store/schema';
import { namingKeys, RecordIndexes } from './record-indexes';
import { withRows } from './with-rows';

type StoredRecord = typeof records.$inferSelect;
type Content = Pick<RecordRow, 'id' | 'values' | 'unchecked' | 'parent'>;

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

  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    codes: CodeBook,
  ) {
    this.indexes = new RecordIndexes(database, codes, (_model, id) => this.stored(id)?.values);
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
  put(
    model: EntityModel,
    id: string,
    whole: Values,
    unchecked: string | null,
    origin: Origin,
    parent: string | null = null,
  ): RecordRow {
    if (model.isPreview) throw new FieldstoneError('refused', 'A preview saves nothing.');
    const taken = this.stored(id);
    if (taken && (taken.entity !== model.num || (parent !== null && taken.parent !== parent))) {
      throw new FieldstoneError('conflict', `The id ${id} belongs to another record.`);
    }
    const before = taken && toRow(model, taken);
    const values = { ...whole };
    // The rows go first, and any change to one is a change of its parent too. So the parent's version covers them.
    const mark = before && this.changes.latest();
    for (const [key, rowModel] of rowFieldsOf(model)) {
      const ids = rowsIn(valueAt(whole, key)).flatMap((row) =>
        row.id === null ? [] : this.put(rowModel, row.id, row.values, null, origin, id).id,
      );
      for (const gone of idsIn(valueAt(before?.values ?? {}, key)))
        if (!ids.includes(gone)) this.setDeleted(rowModel, gone, true, origin);
      if (ids.length > 0) values[key] = ids;
    }
    const changed = before ? Object.keys(diffValues(before.values, values)) : [];
    if (before && !before.deleted && mark === this.changes.latest() && changed.length === 0) {
      this.setUnchecked(id, unchecked);
      return { ...before, unchecked };
    }
    const record = this.write(
      model,
      before ? (before.deleted ? 'restore' : 'update') : 'create',
      before,
      { id, values, unchecked, parent },
      origin,
    );
    // Search finds a record by the names of those that it links to.
    if (before && (record.title !== before.title || namingKeys(model).some((key) => changed.includes(key)))) {
      for (const { source } of this.indexes.backlinks(id)) {
        for (let at = this.stored(source); at; at = this.stored(at.parent ?? ''))
          this.reindexOne(model.siblingNumbered(at.entity), at.id);
      }
    }
    return record;
  }

  /** Its rows go and come back with it. */
  setDeleted(model: EntityModel, id: string, deleted: boolean, origin: Origin): void {
    const record = this.find(model, id);
    if (!record || record.deleted === deleted) return;
    for (const [key, rowModel] of rowFieldsOf(model)) {
      for (const row of idsIn(valueAt(record.values, key))) this.setDeleted(rowModel, row, deleted, origin);
    }
    this.write(model, deleted ? 'delete' : 'restore', record, record, origin);
  }

  /** Changes values outside the rules, as a type change does. A record in the bin stays there. */
  rewrite(model: EntityModel, record: RecordRow, values: Values, origin: Origin): void {
    this.write(model, 'update', record, { ...record, values }, origin);
    const holder = model.holder();
    const parent = holder && record.parent !== null && this.find(holder, record.parent);
    if (parent) this.rewrite(holder, parent, parent.values, origin);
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
    for (const id of this.idsOf(model.num)) this.reindexOne(model, id);
  }

  private reindexOne(model: EntityModel | undefined, id: string): void {
    const stored = this.stored(id);
    if (model && stored) this.indexes.update(model, stored);
  }

  private write(
    model: EntityModel,
    action: HistoryEntry['action'],
    before: RecordRow | undefined,
    { id, values, unchecked, parent }: Content,
    origin: Origin,
  ): RecordRow {
    const subject = { profile: model.profile.key, entity: model.entity.key, record: id };
    const parents = before ? [before.version] : [];
    const data = diffValues(before?.values ?? {}, values);
    const { num: lastChange, version, at } = this.changes.append({ action, ...subject, parents, data }, origin);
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
