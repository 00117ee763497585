import { typeOf } from '../../src-shared/fields/catalogue';
import { idsIn } from '../../src-shared/fields/pointer';
import { textOf } from '../../src-shared/fields/values';
import { valueAt, type Values } from '../../src-shared/json';
import { memo } from '../../src-shared/memo';
import type { DataRecord } from '../../src-shared/operations/data';
import type { RecordRow } from '../../src-shared/operations/records';
import { Column } from '../exports/columns';
import { type EntityModel, rowFieldsOf } from '../profiles/entity-model';
import { type Database, prepared } from '../store/database';
import { valuesOf } from '../store/walk-records';

/** An export's columns, but for child records, whose layout would read the whole entity on each request. */
const columnsOf = memo((database: Database) =>
  memo(
    (model: EntityModel) =>
      new Map(
        [...model.fields.values()]
          .filter((field) => field.type !== 'children' && !typeOf(field).secret && !typeOf(field).valueless)
          .map((field) => [field.key, new Column(database, model, field, {})]),
      ),
  ),
);

function valuesOut(database: Database, model: EntityModel, stored: Values): Values {
  const values: Values = {};
  for (const key of model.fields.keys()) {
    const held = valueAt(stored, key);
    if (held === null) continue;
    const rows = rowFieldsOf(model).find(([each]) => each === key)?.[1];
    const value = rows
      ? idsIn(held).map((id) => ({ id, values: valuesOut(database, rows, valuesOf(database, id) ?? {}) }))
      : (columnsOf(database)(model).get(key)?.json(stored) ?? null);
    if (value !== null) values[key] = value;
  }
  return values;
}

function displayOf({ fields, context }: EntityModel, stored: Values): Record<string, string> {
  return Object.fromEntries(
    [...fields.values()]
      .filter(({ key }) => valueAt(stored, key) !== null)
      .map((field) => [field.key, textOf(valueAt(stored, field.key), field, context)]),
  );
}

/** A record as other programs get it: its values as a JSON export has them, and no secret. */
export function present(database: Database, model: EntityModel, record: RecordRow, display = false): DataRecord {
  const { id, title, version, updatedAt, unchecked, parent } = record;
  const first = prepared<string>(database, 'SELECT at FROM changes WHERE record = ? ORDER BY num LIMIT 1');
  return {
    id,
    values: valuesOut(database, model, record.values),
    ...(display && { display: displayOf(model, record.values) }),
    title,
    version,
    createdAt: first.pluck().get(id) ?? updatedAt,
    updatedAt,
    unchecked,
    ...(parent !== null && { parent }),
  };
}
