import type { UseQueryResult } from '@tanstack/react-query';
import { useState } from 'react';
import type { Cell, ListQuery, ListRow } from '../../src-shared/operations/records';
import type { InEntity } from '../core/paths';
import { useRead } from '../core/queries';

const STEP = 50;

export interface Rows {
  query: UseQueryResult;
  /** Undefined until the first page is there. */
  total: number | undefined;
  at(index: number): ListRow | undefined;
  cell(row: ListRow, key: string): Cell;
  /** Says which row is the first in view. */
  lookAt(index: number): void;
}

/** The rows around what is in view. The rest of the list stays in the database. */
export function useRows(query: ListQuery & InEntity, columns: string[]): Rows {
  const [offset, setOffset] = useState(0);
  const page = useRead('records.list', { ...query, columns, offset, limit: STEP * 4 }, { keepPrevious: true });
  const { data } = page;
  return {
    query: page,
    total: data?.total,
    at: (index) => data?.rows[index - data.offset],
    cell: (row, key) => row.cells[data?.columns.indexOf(key) ?? -1] ?? { text: '' },
    lookAt: (index) => setOffset(Math.max(0, Math.floor(index / STEP) - 1) * STEP),
  };
}
