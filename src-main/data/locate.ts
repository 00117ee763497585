import { FieldstoneError } from '../../src-shared/errors';
import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { Unreadable } from '../../src-shared/fields/field-type';
import { readValue } from '../../src-shared/fields/values';
import type { Json } from '../../src-shared/json';
import type { RecordRow } from '../../src-shared/operations/records';
import { quoted } from '../../src-shared/text/wording';
import { entityLabel, type EntityModel } from '../profiles/entity-model';
import type { ProfileStore, StoredProfile } from '../profiles/profile-store';
import type { RecordStore } from '../records/record-store';

/** The designer's preview has a name too, which other programs must not reach. */
export function publishedProfile(profiles: ProfileStore, name: string): StoredProfile {
  const stored = profiles.get(name);
  if (stored.version === 'preview') throw new FieldstoneError('not_found', `There is no profile ${quoted(name)}.`);
  return stored;
}

export function liveRecord(records: RecordStore, model: EntityModel, id: string): RecordRow {
  const record = records.get(model, id.toLowerCase());
  if (record.deleted) throw new FieldstoneError('not_found', `The ${entityLabel(model)} record ${id} was deleted.`);
  return record;
}

/** Call it in the write's transaction. `version` is undefined for what does not exist. */
export function requireVersion(version: string | undefined, wanted: string[] | undefined, noun: string): void {
  if (!wanted || (version !== undefined && (wanted.includes('*') || wanted.includes(version)))) return;
  throw new FieldstoneError(
    'stale',
    `The ${noun} ${version === undefined ? 'does not exist' : 'has changed since it was read'}, so nothing was written. Read it again.`,
  );
}

/** A field whose value names one record, and that value as it would be stored. */
export function readIdentity(model: EntityModel, key: string, text: string): { field: Field; value: Json } {
  const refuse = (message: string): never => {
    throw new FieldstoneError('broken_rule', message, [{ field: key, message }]);
  };
  const naming = [...model.fields.values()].filter(
    (each) => (each.unique || each.type === 'code') && !typeOf(each).secret,
  );
  const field =
    naming.find((each) => each.key === key) ??
    refuse(
      `${quoted(key)} is no unique field of ${entityLabel(model)}. ${naming.length > 0 ? `Choose from: ${naming.map((each) => each.key).join(', ')}.` : 'It has none.'}`,
    );
  const value = readValue(text, field, model.context) ?? refuse('Give the value that names the record.');
  return value instanceof Unreadable ? refuse(value.message) : { field, value };
}

export function soleHolder(records: RecordStore, model: EntityModel, key: string, value: Json): RecordRow | undefined {
  const holder = records.holderOf(model, key, value, []);
  // A field can be made unique after records came to share a value, and codes can be numbered within a scope.
  if (holder && records.holderOf(model, key, value, [holder.id])) {
    const message = 'Several records have this value. Name the one that you mean by its id.';
    throw new FieldstoneError('conflict', message, [{ field: key, message }]);
  }
  return holder;
}
