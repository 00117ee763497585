import { and, eq, ne } from 'drizzle-orm';
import { FieldstoneError } from '../../src-shared/errors';
import { searchTextOf } from '../../src-shared/fields/values';
import { diffValues, type Json, valueAt, type Values } from '../../src-shared/json';
import type { HistoryEntry, RecordRow } from '../../src-shared/operations/records';
import { fieldsInPattern, titleOf } from '../../src-shared/profile/title';
import { entityLabel, type EntityModel } from '../profiles/entity-model';
import type { ChangeLog, Origin } from '../store/change-log';
import type { Database } from '../store/database';
import { fieldEquals, liveRecordsOf } from '../store/field-index';
import { records } from '../store/schema';
import { indexRecord } from '../store/search-index';

type StoredRecord = typeof records.$inferSelect;

export function toRow(model: EntityModel, stored: Omit<StoredRecord, 'num'>): RecordRow {
  const { id, values, version, updatedAt, deleted, unchecked } = stored;
  return { id, title: titleOf(values, model.entity, model.context), values, version, updatedAt, deleted, unchecked };
}

/** Writes each record together with its change and its search entry. Callers hold a transaction, and apply the rules. */
export class RecordStore {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
  ) {}

  find(model: EntityModel, id: string): RecordRow | undefined {
    const where = and(eq(records.id, id), eq(records.entity, model.num));
    const stored = this.database.select().from(records).where(where).get();
    return stored && toRow(model, stored);
  }

  get(model: EntityModel, id: string): RecordRow {
    const record = this.find(model, id);
    if (!record) throw new FieldstoneError('not_found', `There is no ${entityLabel(model)} record with the id ${id}.`);
    return record;
  }

  /** Another record, not in the bin, that holds this value. */
  holderOf(model: EntityModel, key: string, value: Json, exceptId: string): RecordRow | undefined {
    const where = and(liveRecordsOf(model.num), fieldEquals(key, value), ne(records.id, exceptId));
    const stored = this.database.select().from(records).where(where).limit(1).get();
    return stored && toRow(model, stored);
  }

  /** Creates or updates. A record in the bin comes out of it, and a save that alters nothing logs no change. */
  put(model: EntityModel, id: string, values: Values, unchecked: string | null, origin: Origin): RecordRow {
    const before = this.find(model, id);
    if (before && !before.deleted && Object.keys(diffValues(before.values, values)).length === 0) {
      this.setUnchecked(id, unchecked);
      return { ...before, unchecked };
    }
    const action = before ? (before.deleted ? 'restore' : 'update') : 'create';
    return this.write(model, action, before, { id, values, unchecked }, origin);
  }

  setDeleted(model: EntityModel, record: RecordRow, deleted: boolean, origin: Origin): void {
    this.write(model, deleted ? 'delete' : 'restore', record, record, origin);
  }

  setUnchecked(id: string, unchecked: string | null): void {
    this.database.update(records).set({ unchecked }).where(eq(records.id, id)).run();
  }

  /** Search finds options by their labels, so its entries are rewritten when the profile changes. */
  reindex(model: EntityModel): void {
    const { database } = this;
    const nums = database.select({ num: records.num }).from(records).where(eq(records.entity, model.num)).all();
    for (const { num } of nums) {
      const stored = database.select().from(records).where(eq(records.num, num)).get();
      if (stored) this.index(model, num, stored.values);
    }
  }

  private write(
    model: EntityModel,
    action: HistoryEntry['action'],
    before: RecordRow | undefined,
    { id, values, unchecked }: Pick<RecordRow, 'id' | 'values' | 'unchecked'>,
    origin: Origin,
  ): RecordRow {
    const subject = { profile: model.profile.key, entity: model.entity.key, record: id };
    const parents = before ? [before.version] : [];
    const data = diffValues(before?.values ?? {}, values);
    const { num: lastChange, version, at } = this.changes.append({ action, ...subject, parents, data }, origin);
    const state = { values, version, lastChange, updatedAt: at, deleted: action === 'delete', unchecked };
    const stored = { id, entity: model.num, ...state };
    const { num } = this.database
      .insert(records)
      .values(stored)
      .onConflictDoUpdate({ target: records.id, set: state })
      .returning({ num: records.num })
      .get();
    this.index(model, num, values);
    return toRow(model, stored);
  }

  private index({ entity, fields, context }: EntityModel, num: number, values: Values): void {
    // What names a record always finds it.
    const inTitle = fieldsInPattern(entity.title ?? '');
    const searchable = [...fields.values()].filter(
      (field) => field.searchable !== false || inTitle.includes(field.key),
    );
    const texts = searchable.map((field) => searchTextOf(valueAt(values, field.key), field, context));
    indexRecord(this.database, num, texts);
  }
}
