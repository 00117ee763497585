import { FieldstoneError } from '../../src-shared/errors';
import { isJsonObject, type Json, valueAt, type Values } from '../../src-shared/json';
import { counted } from '../../src-shared/text/wording';
import { jsonValues } from './json-values';
import { LIMITS, overLimit } from './limits';
import type { Table, TableRow } from './table';
import type { TextFile } from './text-file';

/** What a list of records is called inside a reply or an export. */
const WRAPPED = /^\s*\{(?:(?!\}\s*\{)[^[])*?"(data|records|rows|results|items|value)"\s*:\s*\[\s*[{\]]/;

export interface JsonRecord {
  number: number;
  values: Values;
}

/** An export's `{ id, values }` as one row. Where a field is called `id` too, the record's own becomes `_id`. */
function flat(record: Values): Values {
  const values = valueAt(record, 'values');
  if (!isJsonObject(values)) return record;
  const own = ['parent', 'id'].flatMap((key) =>
    valueAt(record, key) === null ? [] : [[Object.hasOwn(values, key) ? `_${key}` : key, valueAt(record, key)]],
  );
  return { ...(Object.fromEntries(own) as Values), ...values };
}

/** A table of records that each name their own columns. `records` is called once here, to find them all. */
export function recordTable(name: string, records: () => Iterable<JsonRecord>, notes: Table['notes'] = []): Table {
  const names = new Set<string>();
  for (const { values } of records()) {
    for (const key of Object.keys(values)) names.add(key);
    if (names.size > LIMITS.columns) throw overLimit(`${name} has`, counted(LIMITS.columns, 'column'));
  }
  const columns = [...names];
  function* rows(): Generator<TableRow> {
    for (const { number, values } of records())
      yield { number, cells: columns.map((key) => (Object.hasOwn(values, key) ? values[key] : undefined)) };
  }
  return { name, headers: columns, columns, rows, notes, style: { isJson: true, pointIsDecimal: true } };
}

/** A list of records, numbered from 1, or JSON Lines, numbered by line. */
export function jsonTable(file: TextFile): Table {
  const [head = ''] = file.texts();
  const isLines = /^\s*\{[^\n]*\}\s*\n\s*\{/.test(head);
  const wrapper = isLines ? undefined : WRAPPED.exec(head)?.[1];
  const path = wrapper ? `$.${wrapper}.*` : /^\s*\[/.test(head) ? '$.*' : '$';
  const recordOf = (value: Json, number: number): JsonRecord => {
    if (isJsonObject(value)) return { number, values: flat(value) };
    throw new FieldstoneError(
      'bad_file',
      `${file.name}, item ${number}: a record must be an object, such as {"name": "…"}.`,
    );
  };
  function* records(): Generator<JsonRecord> {
    let count = 0;
    for (const { value, line } of jsonValues(file, [path])) yield recordOf(value, isLines ? line : (count += 1));
  }
  return recordTable(file.name, records, [...file.notes]);
}
