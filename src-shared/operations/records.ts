import { z } from 'zod';
import type { Json, Values } from '../json';
import { inEntity, takes } from './operation';

export type ChangeSource = 'form' | 'import' | 'api' | 'sync';

export interface RecordRow {
  id: string;
  title: string;
  values: Values;
  version: string;
  updatedAt: string;
  deleted: boolean;
  /** Why some rules did not run when the record was saved, if they did not. */
  unchecked: string | null;
}

export interface HistoryEntry {
  version: string;
  action: 'create' | 'update' | 'delete' | 'restore';
  author: string;
  at: string;
  source: ChangeSource;
  device: string;
  onThisDevice: boolean;
  fields: { key: string; before: Json; after: Json }[];
}

/** Sorts by the time of the last change. No field key can look like this. */
export const BY_LAST_CHANGE = '@changed';

const listQuery = {
  ...inEntity,
  search: z.string().max(500).optional(),
  sort: z.strictObject({ field: z.string(), descending: z.boolean() }).optional(),
  bin: z.boolean().optional(),
};
export type ListQuery = Omit<z.infer<z.ZodObject<typeof listQuery>>, 'profile' | 'entity'>;

const ids = z.array(z.string());

export const recordOperations = {
  'records.counts': takes({ profile: z.string() }).gives<{ entity: string; records: number; inBin: number }[]>(),
  'records.list': takes({ ...listQuery, offset: z.int().min(0), limit: z.int().min(1).max(500) }).gives<{
    rows: RecordRow[];
    offset: number;
    total: number;
  }>(),
  'records.ids': takes(listQuery).gives<string[]>(),
  'records.delete': takes({ ...inEntity, ids }).gives<{ count: number }>(),
  'records.restore': takes({ ...inEntity, ids }).gives<{ count: number }>(),
  'records.history': takes({ ...inEntity, id: z.string() }).gives<HistoryEntry[]>(),
  'records.restoreVersion': takes({ ...inEntity, id: z.string(), version: z.string() }).gives<RecordRow>(),
};
