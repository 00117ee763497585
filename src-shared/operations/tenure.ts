import { z } from 'zod';
import type { Holding } from '../tenure/holding';
import { inEntity, needs } from './operation';

/** A unit or a party, with those on the other side of its relationships today. */
export interface RegisterRow {
  id: string;
  title: string;
  /** The first few of `count`. */
  names: string[];
  count: number;
}

export const tenureOperations = {
  'tenure.register': needs('view')
    .takes({ ...inEntity, search: z.string().max(500), page: z.int().min(0) })
    .reads<{
      rows: RegisterRow[];
      total: number;
      pages: number;
    }>(),
  /** Of a unit or a party, the earliest first. `limit` keeps the latest, and prefers those that have not ended. */
  'tenure.holdings': needs('view')
    .takes({ ...inEntity, id: z.string(), limit: z.int().min(1).optional() })
    .reads<{
      title: string;
      holdings: Holding[];
      total: number;
    }>(),
  'tenure.holding': needs('signIn').takes({ profile: z.string(), id: z.string() }).reads<Holding>(),
};
