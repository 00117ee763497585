import { z } from 'zod';
import { inEntity, needs } from './operation';
import type { HistoryEntry } from './records';

export const PAGE_SIZE = { usual: 50, most: 500 };

export const valuesSchema = z
  .record(z.string(), z.json(), 'Give an object with a value for each field key.')
  .meta({ id: 'Values', description: 'By field key, as in a JSON export. An empty field has no entry.' });

export const dataRecordSchema = z
  .object({
    id: z.string(),
    values: valuesSchema,
    display: z.record(z.string(), z.string()).optional().describe('Each value as a user reads it, if asked for.'),
    title: z.string(),
    version: z.string().describe('The ETag, without its quotes.'),
    createdAt: z.string(),
    updatedAt: z.string(),
    unchecked: z.string().nullable().describe('Why some rules did not run at the last save, if they did not.'),
    parent: z.string().optional().describe('For a child record: the record that it is in.'),
  })
  .meta({ id: 'Record' });
export type DataRecord = z.infer<typeof dataRecordSchema>;

export const uploadSchema = z
  .object({ hash: z.string().describe('The SHA-256 of the content.'), name: z.string(), size: z.int() })
  .meta({ id: 'File' });
export type Upload = z.infer<typeof uploadSchema>;

export const heldFileSchema = z
  .object({
    ...uploadSchema.shape,
    thumbnail: z.string().optional(),
    type: z.string().optional().describe('For a supporting document: the code of its type.'),
    field: z.string(),
    record: z.string().describe('The record, or the one of its rows, that has the field.'),
  })
  .meta({ id: 'Attachment' });
export type HeldFile = z.infer<typeof heldFileSchema>;

export interface Page<T> {
  items: T[];
  total: number;
  offset: number;
  limit: number;
}

export const paging = {
  search: z.string().max(500).optional(),
  /** With a minus in front, it is descending. */
  sort: z.string().optional(),
  offset: z.int().min(0),
  limit: z.int().min(1).max(PAGE_SIZE.most),
};

/** The write happens only at one of these versions. `*` stands for any. */
export const ifVersion = z.array(z.string()).optional();

const display = z.boolean().optional();
const ofRecord = { ...inEntity, id: z.string() };
const byValue = { ...inEntity, field: z.string(), value: z.string() };
const file = { name: z.string().trim().min(1).max(255), base64: z.string() };

/** Records as other programs see them: values and no form. A record in the bin does not exist for these. */
export const dataOperations = {
  'data.list': needs('view')
    .takes({
      ...inEntity,
      ...paging,
      display,
      /** Such as `['income__gte', '50']`. */
      conditions: z.array(z.tuple([z.string(), z.string()])).max(50, 'Use at most 50 filters.'),
    })
    .reads<Page<DataRecord>>(),
  'data.get': needs('view')
    .takes({ ...ofRecord, display })
    .reads<DataRecord>(),
  'data.find': needs('view')
    .takes({ ...byValue, display })
    .reads<DataRecord>(),
  'data.create': needs('create')
    .takes({ ...inEntity, values: valuesSchema, display })
    .gives<DataRecord>(),
  'data.update': needs('edit')
    .takes({ ...ofRecord, values: valuesSchema, display, ifVersion })
    .gives<DataRecord>(),
  'data.upsert': needs('create', 'edit')
    .takes({ ...byValue, values: valuesSchema, display, ifVersion })
    .gives<{ record: DataRecord; created: boolean }>(),
  'data.delete': needs('delete')
    .takes({ ...ofRecord, ifVersion })
    .gives(),
  'data.history': needs('view').takes(ofRecord).reads<HistoryEntry[]>(),
  /** For a record that does not exist yet. */
  'data.upload': needs('create')
    .takes({ ...inEntity, ...file })
    .reads<Upload>(),
  'data.attach': needs('edit')
    .takes({ ...ofRecord, ...file, field: z.string().optional(), type: z.string().optional(), ifVersion })
    .gives<{ record: DataRecord; file: Upload }>(),
  'data.attachments': needs('view').takes(ofRecord).reads<HeldFile[]>(),
  /** Says that the record holds the file, which a host may then send. */
  'data.attachment': needs('view')
    .takes({ ...ofRecord, hash: z.string() })
    .reads<HeldFile>(),
};
