import { z } from 'zod';
import type { IssuedDocument } from '../documents/issued';
import { filterSchema } from '../filters/filter';
import type { Values } from '../json';
import { LIST_LAYOUTS } from '../profile/profile';
import { inEntity, needs } from './operation';

export const CHANGE_SOURCES = ['form', 'import', 'api', 'sync', 'extension'] as const;
export type ChangeSource = (typeof CHANGE_SOURCES)[number];

export interface RecordSummary {
  id: string;
  title: string;
  version: string;
  updatedAt: string;
  deleted: boolean;
  /** Why some rules did not run when the record was saved, if they did not. */
  unchecked: string | null;
  /** For a child record: the record that it is in. */
  parent: string | null;
}

export interface RecordRow extends RecordSummary {
  values: Values;
}

export interface Cell {
  text: string;
  colour?: string;
  /** A thumbnail's hash. */
  image?: string;
}

export interface ListRow extends Pick<RecordSummary, 'id' | 'title' | 'updatedAt' | 'unchecked'> {
  /** One for each column that was asked for. */
  cells: Cell[];
  /** The record in whose form it is edited. */
  opens: { entity: string; id: string };
}

/** The records that link here through one field. `entity` and `field` are labels, and `records` is only the first few. */
export interface LinkGroup {
  entity: string;
  field: string;
  shownOnTarget: boolean;
  count: number;
  records: { entity: string; id: string; title: string }[];
}

export interface HistoryEntry {
  version: string;
  action: 'create' | 'update' | 'delete' | 'restore';
  author: string;
  at: string;
  source: ChangeSource;
  device: string;
  onThisDevice: boolean;
  /** For another device. */
  deviceName?: string;
  fields: { label: string; before: string; after: string }[];
  /** The documents that were made from this version, newest first. */
  issued?: IssuedDocument[];
}

/** Orders that are no field's. No key can look like these. */
export const BY_CREATION = '@created';
export const BY_LAST_CHANGE = '@changed';

const shownQuery = {
  search: z.string().max(500).optional(),
  sort: z.strictObject({ field: z.string(), descending: z.boolean() }).optional(),
  filters: z.array(filterSchema).max(50).optional(),
};
const listQuery = { ...inEntity, ...shownQuery, bin: z.boolean().optional() };

const viewSchema = z.strictObject({
  ...shownQuery,
  columns: z.array(z.string()).optional(),
  layout: z.enum(LIST_LAYOUTS).optional(),
  /** The geometry field that the map shows, and the field that colours it. */
  map: z.strictObject({ field: z.string().optional(), colourBy: z.string().optional() }).optional(),
});
export type ViewDefinition = z.infer<typeof viewSchema>;

export interface SavedView {
  id: string;
  name: string;
  definition: ViewDefinition;
}

export type ListQuery = Omit<z.infer<z.ZodObject<typeof listQuery>>, 'profile' | 'entity'>;

const ids = z.array(z.string());

export const recordOperations = {
  'records.counts': needs('signIn')
    .takes({ profile: z.string() })
    .reads<{ entity: string; records: number; inBin: number }[]>(),
  'records.list': needs('view')
    .takes({
      ...listQuery,
      columns: z.array(z.string()),
      offset: z.int().min(0),
      limit: z.int().min(1).max(500),
    })
    .reads<{
      rows: ListRow[];
      columns: string[];
      offset: number;
      total: number;
    }>(),
  'records.ids': needs('view').takes(listQuery).reads<string[]>(),
  'records.delete': needs('delete')
    .takes({ ...inEntity, ids })
    .gives<{ count: number }>(),
  'records.restore': needs('delete')
    .takes({ ...inEntity, ids })
    .gives<{ count: number }>(),
  'records.history': needs('view')
    .takes({ ...inEntity, id: z.string() })
    .reads<HistoryEntry[]>(),
  'records.restoreVersion': needs('edit')
    .takes({ ...inEntity, id: z.string(), version: z.string() })
    .gives(),
  /** What a link field can point at. */
  'records.choices': needs('view')
    .takes({
      ...inEntity,
      field: z.string(),
      search: z.string().max(500),
      narrowedBy: z.json(),
    })
    .reads<{
      choices: { id: string; name: string; detail: string }[];
      more: boolean;
    }>(),
  'records.names': needs('view')
    .takes({ ...inEntity, field: z.string(), ids })
    .reads<Record<string, string>>(),
  'records.linkedFrom': needs('view')
    .takes({ ...inEntity, ids })
    .reads<LinkGroup[]>(),
  'views.list': needs('view').takes(inEntity).reads<SavedView[]>(),
  'views.save': needs('edit')
    .takes({ ...inEntity, name: z.string().trim().min(1).max(100), definition: viewSchema })
    .gives<{
      id: string;
    }>(),
  'views.delete': needs('edit')
    .takes({ ...inEntity, id: z.string() })
    .gives(),
};
