import { FieldstoneError } from '../../src-shared/errors';
import { isJsonObject, type Json, valueAt, type Values } from '../../src-shared/json';
import { jsonValues } from './json-values';
import { type JsonRecord, recordTable } from './record-table';
import type { Table } from './table';
import type { TextFile } from './text-file';

/** What a list of records is called inside a reply or an export. */
const WRAPPED = /^\s*\{(?:(?!\}\s*\{)[^[])*?"(data|records|rows|results|items|value)"\s*:\s*\[\s*[{\]]/;

/** An export's `{ id, values }` as one row. Where a field is called `id` too, the record's own becomes `_id`. */
function flat(record: Values): Values {
  const values = valueAt(record, 'values');
  if (!isJsonObject(values)) return record;
  const own = ['parent', 'id'].flatMap((key) =>
    valueAt(record, key) === null ? [] : [[Object.hasOwn(values, key) ? `_${key}` : key, valueAt(record, key)]],
  );
  return { ...(Object.fromEntries(own) as Values), ...values };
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
