import { z } from 'zod';
import type { Problem } from '../errors';
import type { Json, Values } from '../json';
import { inEntity, takes } from './operation';
import type { RecordRow } from './records';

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
  /** The record that already holds this unique value. */
  duplicate: { id: string; title: string } | null;
}

/** What the rules changed: only the values and states that the editor does not have yet. */
export interface FormPatch {
  values: Values;
  fields: Record<string, FieldState>;
  notices: Notice[];
  /** Whether the form holds anything unsaved. */
  dirty: boolean;
}

export interface OpenedForm extends FormPatch {
  form: string;
  record: RecordRow | null;
  /** When the draft that this form resumes was last written. */
  draftFrom: string | null;
}

export interface FieldConflict {
  key: string;
  mine: Json;
  theirs: Json;
}

export type SaveResult =
  | { status: 'saved'; record: RecordRow; notices: Notice[] }
  | { status: 'refused'; patch: FormPatch; problems: Problem[] }
  | { status: 'conflict'; version: string; author: string; conflicts: FieldConflict[] };

export interface DraftSummary {
  id: string;
  entity: string;
  record: string | null;
  title: string;
  updatedAt: string;
}

const editSchema = z.strictObject({ key: z.string(), input: z.json() });
export type Edit = z.infer<typeof editSchema>;

const resolutionSchema = z.strictObject({ version: z.string(), keepTheirs: z.array(z.string()) });
export type Resolution = z.infer<typeof resolutionSchema>;

export const formOperations = {
  'forms.open': takes({
    ...inEntity,
    record: z.string().optional(),
    /** The form's id, which is also its draft's. Without one, the latest draft that nobody has open is resumed. */
    form: z.string().min(1).max(64).optional(),
  }).gives<OpenedForm>(),
  'forms.change': takes({ form: z.string(), edits: z.array(editSchema) }).gives<FormPatch>(),
  'forms.save': takes({ form: z.string(), resolution: resolutionSchema.optional() }).gives<SaveResult>(),
  'forms.close': takes({ form: z.string() }).gives(),
  'drafts.list': takes({ profile: z.string() }).gives<DraftSummary[]>(),
  'drafts.discard': takes({ form: z.string() }).gives(),
};
