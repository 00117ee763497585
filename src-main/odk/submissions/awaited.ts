import { attachmentsIn } from '../../../src-shared/fields/attachments';
import { readRows, rowsIn } from '../../../src-shared/fields/children';
import { Unreadable } from '../../../src-shared/fields/field-type';
import { KEYS_FIELD, keyValue } from '../../../src-shared/fields/keys';
import { isJsonObject, valueAt, type Values } from '../../../src-shared/json';
import { type EntityModel, rowFieldsOf } from '../../profiles/entity-model';
import { addressKey, holdsFiles } from './answer-reader';

// An export may come without its media or its repeats. A key on the record says so, until a fuller export brings them.

export const awaitedKey = (key: string): string => `${key.slice(0, 70)}: not in the export`;
const ROWS = 'Its rows';

export const isAwaited = (values: Values, key: string): boolean =>
  keyValue(valueAt(values, KEYS_FIELD), awaitedKey(key)) !== null;

function keysIn(values: Values): Values {
  const keys = valueAt(values, KEYS_FIELD);
  return isJsonObject(keys) ? { ...keys } : {};
}

export interface Gaps {
  lacksRows(entity: string, key: string): boolean;
  onAbsentFile(): void;
}

/** The values with a key in the place of each absent file or table. What the record has already stays. */
export function withGapsNoted(model: EntityModel, given: Values, stored: Values, gaps: Gaps): Values {
  const [values, keys] = [{ ...given }, keysIn(given)];
  for (const field of model.fields.values()) {
    const { key } = field;
    const rowModel = field.type === 'children' && model.related(field.entity);
    const isGiven = Object.hasOwn(given, key);
    if (rowModel && !isGiven && gaps.lacksRows(model.entity.key, key) && valueAt(stored, key) === null)
      keys[awaitedKey(key)] = ROWS;
    if (!isGiven || !(rowModel || holdsFiles(field))) continue;
    keys[awaitedKey(key)] = null;
    if (rowModel) {
      const [rows, before] = [readRows(valueAt(given, key)), rowsIn(valueAt(stored, key))];
      if (rows instanceof Unreadable || rows.length === 0) continue;
      values[key] = rows.map(({ id, values: own }) => ({
        id,
        values: withGapsNoted(rowModel, own, before.find((row) => row.id === id)?.values ?? {}, gaps),
      }));
      continue;
    }
    const absent = attachmentsIn(valueAt(given, key)).find(({ hash }) => !model.context.directory?.hasFile(hash));
    if (!absent) continue;
    if (attachmentsIn(valueAt(stored, key)).some(({ name }) => name === absent.name)) {
      delete values[key];
      delete keys[addressKey(key)];
    } else {
      [values[key], keys[awaitedKey(key)]] = [null, absent.name];
      gaps.onAbsentFile();
    }
  }
  return Object.keys(keys).length > 0 ? { ...values, [KEYS_FIELD]: keys } : values;
}

/** Of a submission's values, only the files and rows that its record has been waiting for. */
export function awaitedAmong(model: EntityModel, given: Values, stored: Values): Values | undefined {
  const [values, keys]: [Values, Values] = [{}, {}];
  for (const key of model.fields.keys()) {
    if (!isAwaited(stored, key) || !Object.hasOwn(given, key) || valueAt(keysIn(given), awaitedKey(key)) !== null)
      continue;
    if (valueAt(stored, key) === null) values[key] = valueAt(given, key);
    keys[awaitedKey(key)] = keys[addressKey(key)] = null;
  }
  for (const [key, rowModel] of rowFieldsOf(model)) {
    const offered = new Map(rowsIn(valueAt(given, key)).map(({ id, values: own }) => [id, own]));
    const rows = rowsIn(valueAt(stored, key)).map(({ id, values: own }) => ({
      id,
      values: awaitedAmong(rowModel, offered.get(id) ?? {}, own),
    }));
    if (rows.some((row) => row.values)) values[key] = rows.map(({ id, values: own = {} }) => ({ id, values: own }));
  }
  if (Object.keys(keys).length > 0) values[KEYS_FIELD] = keys;
  return Object.keys(values).length > 0 ? values : undefined;
}
