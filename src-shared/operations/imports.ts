import { z } from 'zod';
import { keySchema } from '../profile/names';
import { type Transfer, transferSchema } from './jobs';
import { inEntity, needs } from './operation';
import type { RowRemark } from './units';

/** What a column can hold besides a field. No key can look like these. */
export const RECORD_ID = '@id';
export const PARENT_RECORD = '@parent';
/** In a setting by column: all columns. */
export const ALL_COLUMNS = '*';

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const byColumn = <T extends z.ZodType>(value: T): z.ZodOptional<z.ZodRecord<z.ZodString, T>> =>
  z.record(z.string(), value).optional();

/** How a file's columns are understood. It can be saved under a name. */
export const mappingSchema = z.strictObject({
  /** A column's field, or null to leave it out. The other columns are matched by their headers. */
  map: byColumn(z.string().nullable()),
  /** A row updates the record that has its value in this field. */
  match: z.string().optional(),
  dateOrder: byColumn(z.enum(DATE_ORDERS)),
  decimalMark: byColumn(z.enum(['.', ','])),
  /** The first of the hundred years that two digits can mean. */
  yearsFrom: z.int().min(1000).max(9900).optional(),
  encoding: z.string().optional(),
  /** The EPSG code of the file's coordinates. */
  srid: z.int().min(1).optional(),
});
export type Mapping = z.infer<typeof mappingSchema>;

export const importOptionsSchema = mappingSchema.extend({
  /** As `map`, which comes first. It may name columns and fields that are no longer there. */
  savedMap: byColumn(z.string().nullable()),
  /** A workbook's sheet, or a geographic file's layer. */
  sheet: z.string().optional(),
  /** The cells that the table takes up, such as `B9:F19`. */
  range: z.string().optional(),
  repair: z.boolean().optional(),
  skipInvalid: z.boolean().optional(),
  /** Creates records even from a file that has been imported before. Submissions replace their records' values. */
  again: z.boolean().optional(),
});
export type ImportOptions = z.infer<typeof importOptionsSchema>;

/** What a file cannot settle by itself. The answer goes into the setting of that name. */
export interface Question {
  setting: 'sheet' | 'range' | 'encoding' | 'dateOrder' | 'decimalMark' | 'srid' | 'map';
  column?: string;
  message: string;
  choices: { value: string; label: string }[];
}

/** A guess comes with the question by which it can be overruled. */
export type Note = RowRemark & { question?: Question };

export interface RowProblem {
  /** As a spreadsheet shows it. */
  row: number;
  field: string | null;
  message: string;
  column: string | null;
}

export interface EarlierImport {
  id: string;
  profile: string;
  entity: string;
  fileName: string;
  at: string;
  author: string;
  created: number;
  updated: number;
  rejected: number;
  undone: boolean;
}

export type SubmissionSource = 'ODK Central' | 'KoboToolbox';

export interface ImportReport {
  /** Set where the file holds submissions from phones. */
  source?: SubmissionSource;
  /** Both are 0 where rejected rows stop the import. */
  created: number;
  updated: number;
  rejected: number;
  problems: RowProblem[];
  /** Those past the limit of what is listed. */
  moreProblems: number;
  /** Of the updated records, those that already held the row's values. */
  unchanged: number;
  /** Rows that an earlier import of this file has made records of. */
  alreadyImported: number;
  /** Rows that meet the rules. */
  passed: number;
  /** Records that were saved while an extension was not working. */
  unchecked: number;
  /** Rejected shapes that `repair` would mend. */
  repairable: number;
  unmatchedColumns: string[];
  notes: RowRemark[];
  /** What undoes the import, or null if nothing was written. */
  import: string | null;
}

export interface PreviewColumn {
  name: string;
  /** A field's key, the record's id, its parent, or null. */
  target: string | null;
  /** What becomes of a submission's column that has no target, and is not left out. */
  use?: string;
  samples: string[];
}

export interface PreviewRow {
  row: number;
  cells: string[];
  outcome: 'created' | 'updated' | 'unchanged' | 'alreadyImported' | 'rejected';
}

export interface ImportPreview {
  source?: SubmissionSource;
  sheets: string[];
  sheet: string | null;
  columns: PreviewColumn[];
  rowCount: number;
  /** While there are any, there is no trial. */
  questions: Question[];
  /** What was guessed, and can be answered otherwise. */
  guesses: Question[];
  /** It is a sheet or a text table, of which a range can be chosen. */
  hasCells: boolean;
  hasShortYears: boolean;
  /** Why the columns give no records. */
  obstacle: string | null;
  earlier: EarlierImport | null;
  /** A dry run of the first rows. It shows the first of them, and the first with problems. */
  trial: { tried: number; rows: PreviewRow[]; report: ImportReport } | null;
}

export const DRAFT_TYPES = [
  'text',
  'long_text',
  'integer',
  'decimal',
  'currency',
  'percent',
  'yes_no',
  'date',
  'date_time',
  'time',
  'choice',
  'multi_choice',
  'email',
  'phone',
  'url',
  'json',
  'geometry',
] as const;

const draftFieldSchema = z.strictObject({
  column: z.string(),
  key: keySchema,
  label: z.string().trim().min(1),
  type: z.enum(DRAFT_TYPES),
});
export type DraftField = z.infer<typeof draftFieldSchema>;

export interface EntityDraft {
  sheets: string[];
  sheet: string | null;
  questions: Question[];
  rowCount: number;
  /** `types` are those that all of the column's values fit, the likeliest first. */
  fields: (DraftField & { types: DraftField['type'][]; samples: string[] })[];
}

export interface UndoReport {
  /** Records that went to the bin. */
  removed: number;
  reverted: number;
  keptCount: number;
  /** The first of the records that stay as they are. */
  kept: { id: string; title: string; reason: string }[];
}

export interface SavedMapping {
  name: string;
  columns: string[];
  mapping: Mapping;
}

const ofFile = { file: transferSchema, options: importOptionsSchema };
const mappingName = z.string().trim().min(1).max(100);

export const importOperations = {
  'imports.preview': needs('import', 'create')
    .takes({ ...inEntity, ...ofFile, trial: z.boolean() })
    .runs<ImportPreview>(),
  'imports.run': needs('import', 'create')
    .takes({ ...inEntity, ...ofFile })
    .runs<ImportReport & { rejects: Transfer | null }>(),
  'imports.draftEntity': needs('import').takes(ofFile).runs<EntityDraft>(),
  'imports.createEntity': needs('import', 'changeDefinitions')
    .takes({
      profile: z.string(),
      ...ofFile,
      label: z.string().trim().min(1).max(100),
      fields: z.array(draftFieldSchema).min(1),
    })
    .runs<{ entity: string }>(),
  'imports.list': needs('import').takes({ profile: z.string() }).reads<EarlierImport[]>(),
  'imports.undo': needs('import').takes({ id: z.string() }).runs<UndoReport>(),
  'mappings.list': needs('import', 'view').takes(inEntity).reads<SavedMapping[]>(),
  'mappings.save': needs('import', 'view')
    .takes({
      ...inEntity,
      name: mappingName,
      columns: z.array(z.string()),
      mapping: mappingSchema,
    })
    .gives(),
  'mappings.delete': needs('import', 'view')
    .takes({ ...inEntity, name: mappingName })
    .gives(),
};
