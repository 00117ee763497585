import { z } from 'zod';
import type { Problem } from '../errors';
import type { Json, Values } from '../json';
import { inEntity, needs } from './operation';
import type { RecordSummary } from './records';

export const NOTICE_LEVELS = ['info', 'success', 'warning', 'error'] as const;

export interface Notice {
  level: (typeof NOTICE_LEVELS)[number];
  message: string;
}

/** How a field stands under the rules, right now. */
export interface FieldState {
  visible: boolean;
  enabled: boolean;
  required: boolean;
  label: string;
  hint: string;
  prefix: string;
  suffix: string;
  /** The codes that rules allow, or null where they allow all. */
  options: string[] | null;
  error: string | null;
  /** The error need not wait until the user has left the field. */
  errorIsUrgent: boolean;
  /** The error is in the words of a profile's or an extension's author. */
  errorIsAuthored?: boolean;
  /** The record that already holds this unique value. */
  duplicate: { id: string; title: string } | null;
  /** For a link or a user: what each chosen id is called. */
  names?: Record<string, string>;
  /** For a link: the value that the records on offer must hold. */
  narrowedBy?: Json;
  /** For an empty generated code: what it will get, or why it cannot get one yet. */
  preview?: { code: string; obstacle: string | null };
  /** For grouped child records: each row's group. */
  groups?: string[];
  /** The label and hint in Markdown, where they have any. */
  formatted?: { label?: string; hint?: string };
  /** The labels of options that quote answers, by code. */
  optionLabels?: Record<string, string>;
  /** The headings that quote answers, of the sections that start with this field. */
  headings?: Record<string, string>;
  /** For child records: a rule decides how many there are. */
  fixedRows?: boolean;
  /** In the read view: the value as the user reads it. */
  text?: string;
}

/** The state of an input that no rule governs, such as a filter's. */
export function plainState(label: string): FieldState {
  const texts = { label, hint: '', prefix: '', suffix: '' };
  const verdict = { error: null, errorIsUrgent: false, duplicate: null };
  return { ...texts, ...verdict, visible: true, enabled: true, required: false, options: null };
}

/** The address of what a guided screen keeps beside a form's fields. No key can start with a tilde. */
export const GUIDE = '~guide';

/** What the rules changed: only the values and states that the editor does not have yet. They go by address,
 * which is a field's key, or `row id/key` in a row of child records. */
export interface FormPatch {
  values: Values;
  fields: Record<string, FieldState>;
  notices: Notice[];
  /** The notices that are in an extension's words. */
  authored?: string[];
  /** Whether the form holds anything unsaved. */
  dirty: boolean;
}

export interface OpenedForm extends FormPatch {
  form: string;
  record: RecordSummary | null;
  /** When the draft that this form resumes was last written. */
  draftFrom: string | null;
}

export interface FieldConflict {
  address: string;
  label: string;
  mine: string;
  theirs: string;
}

export type SaveResult =
  | {
      status: 'saved';
      record: RecordSummary;
      notices: Notice[];
      authored?: string[];
      /** What the next new record starts with. */ kept: Values;
    }
  | { status: 'refused'; patch: FormPatch; problems: Problem[] }
  | { status: 'conflict'; version: string; author: string; conflicts: FieldConflict[] };

export interface DraftSummary {
  id: string;
  /** For a guided screen's draft: that screen's name in paths. */
  entity: string;
  record: string | null;
  title: string;
  updatedAt: string;
}

const editSchema = z.strictObject({ key: z.string(), input: z.json() });
export type Edit = z.infer<typeof editSchema>;

const resolutionSchema = z.strictObject({ version: z.string(), keepTheirs: z.array(z.string()) });
export type Resolution = z.infer<typeof resolutionSchema>;

const formRequest = {
  record: z.string().optional(),
  /** The form's id, which is also its draft's. Without one, the latest draft that nobody has open is resumed. */
  form: z.string().min(1).max(64).optional(),
  /** For a new record: values to start with, and a record to duplicate. */
  preset: z.record(z.string(), z.json()).optional(),
  copyOf: z.string().optional(),
};
export type FormRequest = z.infer<z.ZodObject<typeof formRequest>>;

export const formOperations = {
  'forms.open': needs('form')
    .takes({ ...inEntity, ...formRequest })
    .gives<OpenedForm>(),
  'records.read': needs('view')
    .takes({ ...inEntity, id: z.string() })
    .reads<OpenedForm>(),
  'files.add': needs('signIn').takes({ base64: z.string() }).reads<{ hash: string }>(),
  'forms.change': needs('signIn')
    .takes({ form: z.string(), edits: z.array(editSchema) })
    .gives<FormPatch>(),
  'forms.save': needs('signIn')
    .takes({ form: z.string(), resolution: resolutionSchema.optional() })
    .gives<SaveResult>(),
  'forms.close': needs('signIn').takes({ form: z.string() }).gives(),
  'drafts.list': needs('signIn').takes({ profile: z.string() }).reads<DraftSummary[]>(),
  'drafts.discard': needs('signIn').takes({ form: z.string() }).gives(),
};
