import type { EventType } from '../../src-shared/extensions/events';
import { attachmentsIn } from '../../src-shared/fields/attachments';
import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { rowsIn } from '../../src-shared/fields/children';
import { commentsIn } from '../../src-shared/fields/comments';
import { diffValues, type Json, valueAt, type Values } from '../../src-shared/json';
import { memo } from '../../src-shared/memo';
import type { EntityModel } from '../profiles/entity-model';
import { RecordLogs } from '../records/record-logs';
import { type Database, prepared } from '../store/database';
import type { LoggedChange } from './change-feed';

/** Something that happened to a record, in values that are fit to hand out. */
export interface RecordEvent {
  type: EventType;
  parent: string | null;
  values: Values;
  /** For `record.changed`. */
  previous?: Values;
  /** What only this type has: the keys that changed, or a field with its new file or comment. */
  details: Values;
}

const OWN_EVENTS = {
  create: 'record.created',
  update: 'record.changed',
  delete: 'record.deleted',
  restore: 'record.restored',
} as const;

const fieldsOf = memo(
  (model: EntityModel) =>
    new Map([...model.entity.fields, ...model.fields.values()].map((field) => [field.key, field])),
);

/** Each value through `convert`, those of rows too. One that gives null is left out, and so is one with no field. */
export function mapValues(
  model: EntityModel,
  values: Values,
  convert: (value: Json, field: Field, model: EntityModel) => Json,
): Values {
  const entries = Object.entries(values).flatMap(([key, value]): [string, Json][] => {
    const field = fieldsOf(model).get(key);
    const rowModel = field?.type === 'children' && model.fields.has(key) && model.related(field.entity);
    const mapped = rowModel
      ? rowsIn(value).map((row) => ({ id: row.id, values: mapValues(rowModel, row.values, convert) }))
      : field && convert(value, field, model);
    return mapped === null || mapped === undefined ? [] : [[key, mapped]];
  });
  return Object.fromEntries(entries);
}

const withoutSecrets = (model: EntityModel, values: Values): Values =>
  mapValues(model, values, (value, field) => (typeOf(field).secret ? null : value));

function added<T>(before: T[], after: T[], identity: (item: T) => string): T[] {
  const old = new Set(before.map(identity));
  return after.filter((item) => !old.has(identity(item)));
}

function arrivals(field: Field, before: Json, after: Json): Pick<RecordEvent, 'type' | 'details'>[] {
  if (field.type === 'comments') {
    const comments = added(commentsIn(before), commentsIn(after), ({ at, by, text }) => JSON.stringify([at, by, text]));
    return comments.map((comment) => ({ type: 'comment.added', details: { field: field.key, comment } }));
  }
  if (field.type !== 'photo' && field.type !== 'file' && field.type !== 'documents') return [];
  return added(attachmentsIn(before), attachmentsIn(after), ({ hash }) => hash).map(({ thumbnail: _own, ...file }) => ({
    type: 'file.added',
    details: { field: field.key, file },
  }));
}

/** What one change amounts to: the record's own event, and then one for each new file and comment. */
export function eventsOf(
  database: Database,
  model: EntityModel,
  { num, action, record: id }: LoggedChange,
): RecordEvent[] {
  const stored = prepared<{ parent: string | null }>(database, 'SELECT parent FROM records WHERE id = ?').get(id);
  const logs = new RecordLogs(database, id);
  const now = logs.after(model, num);
  // It has been purged since, or this is a conversion inside the bin.
  if (!stored || !now || (action === 'update' && now.deleted)) return [];
  const after = now.values;
  const before = logs.after(model, num - 1)?.values ?? {};
  const differing = diffValues(before, after);
  const changed = [...fieldsOf(model).values()].filter(({ key }) => Object.hasOwn(differing, key));
  // A deletion from another device can lose to an edit.
  if (action === 'delete' && !now.deleted) return [];
  if (action === 'update' && changed.length === 0) return [];
  const common = { parent: stored.parent, values: withoutSecrets(model, after) };
  const own: Pick<RecordEvent, 'previous' | 'details'> =
    action === 'update'
      ? { previous: withoutSecrets(model, before), details: { changed: changed.map(({ key }) => key) } }
      : { details: {} };
  return [
    { type: OWN_EVENTS[action], ...common, ...own },
    ...changed
      .flatMap((field) => arrivals(field, valueAt(before, field.key), valueAt(after, field.key)))
      .map((arrival) => ({ ...common, ...arrival })),
  ];
}
