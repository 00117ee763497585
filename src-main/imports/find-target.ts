import { Unreadable } from '../../src-shared/fields/field-type';
import { idsIn } from '../../src-shared/fields/pointer';
import { readValue } from '../../src-shared/fields/values';
import { type Json, valueAt, type Values } from '../../src-shared/json';
import { labelIn } from '../../src-shared/profile/label';
import { quoted } from '../../src-shared/text/wording';
import { entityLabel, type EntityModel, fieldOf, rowFieldsOf } from '../profiles/entity-model';
import type { RecordStore } from '../records/record-store';
import type { Workspace } from '../workspace/workspace';
import { isRecordId } from './match-columns';
import type { ReadProblem, ReadRow } from './row-reader';

/** The record that a row is about. */
export interface Target {
  /** Undefined for a new record that may have any id. */
  id: string | undefined;
  exists: boolean;
}

/** Undoing an import put it in the bin, so importing it again may take it out. */
export function wasUndone({ records, changes }: Workspace, id: string): boolean {
  const stored = records.stored(id);
  return stored?.deleted === true && changes.get(stored.lastChange)?.source === 'import';
}

export function findTarget(
  workspace: Workspace,
  model: EntityModel,
  { id, values }: ReadRow,
  match: string | undefined,
): Target | ReadProblem {
  const { records } = workspace;
  const stored = id === '' ? undefined : records.stored(id);
  if (stored && stored.entity !== model.num)
    return { field: 'id', message: `The id ${id} belongs to a record of another entity.` };
  if (stored?.deleted && !wasUndone(workspace, id))
    return {
      field: 'id',
      message: `${quoted(records.get(model, id).title)} is in the bin. Restore it first, or leave this row out.`,
    };
  if (stored) return { id, exists: !stored.deleted };
  if (id !== '' && !isRecordId(id) && match === undefined)
    return { field: 'id', message: `No record has the id ${quoted(id)}. For a new record, leave the id empty.` };

  const fresh = { id: isRecordId(id) ? id : undefined, exists: false };
  if (match === undefined) return fresh;
  const field = fieldOf(model, match);
  const value = readValue(valueAt(values, match), field, model.context);
  const holder = value === null || value instanceof Unreadable ? undefined : records.holderOf(model, match, value, []);
  if (!holder) return fresh;
  const other = records.holderOf(model, match, value as Json, [holder.id]);
  if (!other) return { id: holder.id, exists: true };
  const label = labelIn(field.label, model.context.language);
  return {
    field: match,
    message: `${label}: Both ${quoted(holder.title)} and ${quoted(other.title)} have this value, so the row cannot be matched.`,
  };
}

/** A row of child records is saved through the record that holds it. This gives that record's input. */
export function throughRoot(
  records: RecordStore,
  model: EntityModel,
  { id, parent, values }: { id: string; parent: string; values: Values },
): { model: EntityModel; id: string; values: Values } | ReadProblem {
  const holder = model.holder();
  if (!holder) return { model, id, values };
  const present = records.stored(id)?.parent ?? undefined;
  const named = isRecordId(parent)
    ? [parent]
    : parent === ''
      ? [present ?? '']
      : (model.context.directory?.findRecords({ entity: holder.entity.key }, parent) ?? []);
  const owner = named.length === 1 ? records.find(holder, named[0] ?? '') : undefined;
  if (!owner || owner.deleted) {
    const fault = named.length > 1 ? `Several ${entityLabel(holder)} records are` : `No ${entityLabel(holder)} is`;
    return {
      field: 'parent',
      message:
        parent === '' ? `Say which ${entityLabel(holder)} this row belongs to.` : `${fault} called ${quoted(parent)}.`,
    };
  }
  if (present !== undefined && present !== owner.id)
    return { field: 'parent', message: `This record belongs to another ${entityLabel(holder)}, and cannot be moved.` };
  const key = rowFieldsOf(holder).find(([, rows]) => rows === model)?.[0] ?? '';
  const rows = [...new Set([...idsIn(valueAt(owner.values, key)), id])].map((each): Json =>
    each === id ? { id, values } : each,
  );
  return throughRoot(records, holder, { id: owner.id, parent: '', values: { [key]: rows } });
}
