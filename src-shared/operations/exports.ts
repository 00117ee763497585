import { z } from 'zod';
import type { ImportNote } from '../profile/import-note';
import type { Transfer } from './jobs';
import { inEntity, needs } from './operation';
import { recordOperations } from './records';

/** Each is also its files' extension. */
export const EXPORT_FORMATS = ['xlsx', 'csv', 'tsv', 'json', 'jsonl', 'gpkg', 'geojson', 'kml'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** These need a geometry field. */
export const GEOGRAPHIC_FORMATS: ExportFormat[] = ['gpkg', 'geojson', 'kml'];

/** The records that a list shows. */
export const shownSchema = recordOperations['records.ids'].input.omit({ profile: true, entity: true });

const exportOptions = {
  format: z.enum(EXPORT_FORMATS),
  /** Without it, every record, oldest first. */
  query: shownSchema.optional(),
  /** Without it, every field. */
  columns: z.array(z.string()).optional(),
  /** For a geographic format: the field whose shapes it holds. The default is the first. */
  geometry: z.string().optional(),
  labels: z.boolean().optional(),
  withoutSecrets: z.boolean().optional(),
  /** The result is then a zip. */
  attachments: z.boolean().optional(),
};

export type ExportOptions = z.infer<z.ZodObject<typeof exportOptions>>;

export interface ExportReport {
  records: number;
  attachments: number;
  /** The names of attachments whose files are not in the workspace. */
  missing: string[];
}

export const exportOperations = {
  'exports.records': needs('export', 'view')
    .takes({ ...inEntity, ...exportOptions })
    .runs<ExportReport & { file: Transfer }>(),
  'exports.template': needs('view')
    .takes({ ...inEntity, labels: z.boolean() })
    .runs<{ file: Transfer }>(),
  'exports.xlsform': needs('view').takes(inEntity).runs<{ file: Transfer }>(),
  /** What that file cannot express. */
  'exports.xlsformNotes': needs('view').takes(inEntity).reads<ImportNote[]>(),
};
