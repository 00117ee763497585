import type { UseQueryResult } from '@tanstack/react-query';
import { useState } from 'react';
import type { ListQuery, RecordRow } from '../../src-shared/operations/records';
import type { InEntity } from '../core/paths';
import { useRead } from '../core/queries';

const STEP = 100;

export interface Rows {
  query: UseQueryResult;
  /** Undefined until the first page is there. */
  total: number | undefined;
  at(index: number): RecordRow | undefined;
  /** Says which row is the first in view. */
  lookAt(index: number): void;
}

/** The rows around what is in view. The rest of the list stays in the database. */
export function useRows(query: ListQuery & InEntity): Rows {
  const [offset, setOffset] = useState(0);
  const page = useRead('records.list', { ...query, offset, limit: STEP * 3 }, { keepPrevious: true });
  return {
    query: page,
    total: page.data?.total,
    at: (index) => page.data?.rows[index - page.data.offset],
    lookAt: (index) => setOffset(Math.max(0, Math.floor(index / STEP) - 1) * STEP),
  };
}
