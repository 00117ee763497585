import { z } from 'zod';
import { type Mapping, mappingSchema } from '../../src-shared/operations/imports';
import { cellText } from '../tables/cell';
import type { Table, TableRow } from '../tables/table';
import { REJECT_COLUMNS } from './column-names';

// A few rejected rows cannot settle what their whole file did, so they carry it along in a column.

const readAsSchema = mappingSchema.extend({ v: z.literal(1) });

/** Empty if there is nothing to carry. */
export function readAsText(mapping: Mapping): string {
  const entries = Object.entries(mapping).filter(
    ([, value]) => value !== undefined && (typeof value !== 'object' || Object.keys(value).length > 0),
  );
  return entries.length === 0 ? '' : JSON.stringify({ v: 1, ...Object.fromEntries(entries) });
}

/** How the rows of a rejects file were read when they were rejected. */
export function readAsIn({ headers }: Table, sample: TableRow[]): Mapping {
  const column = headers.indexOf(REJECT_COLUMNS.readAs);
  for (const { cells } of column < 0 ? [] : sample) {
    try {
      return readAsSchema.parse(JSON.parse(cellText(cells[column])));
    } catch {
      // A row that someone has added has none.
    }
  }
  return {};
}
