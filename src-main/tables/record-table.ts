import type { Values } from '../../src-shared/json';
import { counted } from '../../src-shared/text/wording';
import { LIMITS, overLimit } from './limits';
import type { Table, TableRow } from './table';

export interface JsonRecord {
  number: number;
  values: Values;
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
