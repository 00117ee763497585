import { typeOf } from '../../src-shared/fields/catalogue';
import { Unreadable } from '../../src-shared/fields/field-type';
import { readValue, textOf } from '../../src-shared/fields/values';
import { valueAt } from '../../src-shared/json';
import type { ListRow, RecordRow } from '../../src-shared/operations/records';
import type { EntityModel } from '../profiles/entity-model';
import type { RecordStore } from './record-store';

const CELL_LIMIT = 200;

/** A record as a list shows it. It holds text and no values, so a secret never reaches a list. */
export function listRow(records: RecordStore, model: EntityModel, record: RecordRow, columns: string[]): ListRow {
  const { id, title, updatedAt, unchecked, values, parent } = record;
  const cells = columns.map((key) => {
    const field = model.fields.get(key);
    if (!field) return { text: '' };
    const stored = valueAt(values, key);
    const type = typeOf(field);
    const value = type.swatch ? readValue(stored, field, model.context) : null;
    const swatch = value === null || value instanceof Unreadable ? undefined : type.swatch?.(value);
    return { text: textOf(stored, field, model.context).slice(0, CELL_LIMIT), ...swatch };
  });
  const root = parent === null ? { model, record } : records.rootOf(model, id);
  return { id, title, updatedAt, unchecked, cells, opens: { entity: root.model.entity.key, id: root.record.id } };
}
