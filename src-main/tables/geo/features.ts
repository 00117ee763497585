import type { Json, Values } from '../../../src-shared/json';
import { recordTable } from '../record-table';
import { distinctNames, type Table } from '../table';

export interface Feature {
  properties: Values;
  /** GeoJSON, in the layer's own coordinate system. */
  geometry: Json;
}

/** A layer as a table: its properties, and last its shapes. Its rows are numbered from 1. */
export function featureTable(name: string, features: () => Iterable<Feature>, notes: Table['notes'] = []): Table {
  function* records(): Generator<{ number: number; values: Values; geometry: Json }> {
    let number = 0;
    for (const { properties, geometry } of features()) yield { number: (number += 1), values: properties, geometry };
  }
  const plain = recordTable(name, records, notes);
  const columns = distinctNames([...plain.columns, 'geometry']);
  function* rows(): ReturnType<Table['rows']> {
    for (const { number, values, geometry } of records())
      yield {
        number,
        cells: [...plain.columns.map((key) => (Object.hasOwn(values, key) ? values[key] : undefined)), geometry],
      };
  }
  return { ...plain, headers: columns, columns, rows };
}
