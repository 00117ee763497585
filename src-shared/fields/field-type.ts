import { z } from 'zod';
import type { Answer } from '../expressions/scope';
import type { Operator } from '../filters/operators';
import type { Json } from '../json';
import { labelSchema } from '../profile/label';
import { keySchema } from '../profile/names';
import type { FieldContext } from './field-context';

export type { FieldContext };

/** Input that cannot be read as a value of the field's type. */
export class Unreadable {
  constructor(readonly message: string) {}
}

/** Something that a field's settings name, and that must exist in the profile. */
export interface Reference {
  setting: string;
  kind: 'lookup' | 'entity' | 'field';
  key: string;
  /** For a field: its entity, where that is not the naming field's own. */
  entity?: string;
}

export interface Filtering<F, V> {
  /** Besides "is empty" and "is not empty". */
  operators: Operator[];
  /** Settings, laid over the field's own, for the input in which the operand is entered. */
  operand?(field: F): object;
  /** The parts of a value that are compared with the operand. Without it, the value itself is. */
  members?(value: V): Json[];
}

/** Who saves, and when. */
export interface Stamp {
  by: string;
  at: string;
}

/** All that the app knows about one type of field, but for its widget. */
export interface FieldType<F, V extends Json> {
  /** The type's name as users read it. */
  name: string;
  /** Reads a value or its text form, which is not blank. It must accept its own result unchanged. */
  parse(input: Json, field: F, context: FieldContext): V | null | Unreadable;
  /** What is wrong with a readable value, if anything. `stored` is what the record held before. */
  validate?(value: V, field: F, context: FieldContext, stored: Json): string | null;
  /** The text that a user reads. */
  format(value: V, field: F, context: FieldContext): string;
  /** The text form for files, which `parse` reads back exactly. Without it, that is the value as text or JSON. */
  toText?(value: V): string;
  /** The value in a JSON file or reply, where that is not the value as stored. `parse` reads it back exactly. */
  toJson?(value: V, field: F): Json;
  /** Orders values in a list. Without it, they sort by their text. */
  sortKey?(value: V, field: F, context: FieldContext): string | number;
  /** The words that find a value. Without it, its text finds it. */
  searchText?(value: V, field: F, context: FieldContext): string;
  /** Without it, a list filters on the text. */
  filter?: Filtering<F, V>;
  /** What a list shows beside the text. */
  swatch?(value: V): { colour?: string; image?: string };
  /** The value as an expression sees it. Without it, a structured value is its text. */
  answer?(value: V, field: F, context: FieldContext): Answer;
  /** Adjusts a value that a rule computed, such as rounding it to the field's scale. */
  fit?(computed: Json, field: F, context: FieldContext): Json;
  /** Completes a value as it is saved. */
  seal?(value: V, stamp: Stamp): V;
  /** Joins two edits of one value, or gives undefined if they clash. */
  merge?(base: V | null, mine: V | null, theirs: V | null): V | null | undefined;
  /** Lays input from a file or a script over what the field holds, where it does not simply replace it. */
  amend?(held: V | null, input: Json): Json;
  /** The value's type in an extension's typings. */
  typescript(field: F, context: FieldContext): string;
  references?(field: F): Reference[];
  /** Settings that contradict each other, by setting. */
  checkSettings?(field: F): Record<string, string>;
  /** For a type whose values are options: their lookup, and how a value holds them. */
  choices?: {
    lookup(field: F): string;
    codes(value: V): string[];
    fromCodes(codes: string[]): V | null;
  };
  /** For a type whose values are ids: what each is called, for its widget. */
  names?(value: V, field: F, context: FieldContext): Record<string, string>;
  /** How tables write such values, where that varies. In `text`, a word such as NULL is a value like any other. */
  spelling?: 'text' | 'number' | 'date' | 'date_time' | 'time' | 'duration' | 'date_range';
  /** Lists align these values to the end. */
  numeric?: boolean;
  /** Too bulky to be among a list's first columns, or in a record's title. */
  bulky?: boolean;
  /** The value belongs to this one record, so a duplicate does not take it. */
  personal?: boolean;
  /** Restoring an earlier version leaves the value as it is. */
  permanent?: boolean;
  /** The value is never shown, but in its own input. */
  secret?: boolean;
  /** No form can fill the field in, so it is never required. */
  valueless?: boolean;
}

export const expressionSchema = z.string().min(1).meta({ id: 'expression', description: "In XLSForm's language." });

export const subtypesSchema = z
  .array(z.string())
  .min(1)
  .describe("It applies only to these codes of the entity's subtypeField.");

const commonSettings = {
  label: labelSchema,
  hint: labelSchema.optional().describe('Shown under the field.'),
  formattedLabel: labelSchema.optional().describe('The label in Markdown. The form shows it while the words agree.'),
  formattedHint: labelSchema.optional().describe('The hint in Markdown. The form shows it while the words agree.'),
  description: labelSchema.optional().describe('What the field means, shown beside its label on request.'),
  placeholder: labelSchema.optional(),
  required: z.boolean().optional(),
  requiredMessage: labelSchema.optional().describe('Shown when a required field is left empty.'),
  unique: z.boolean().optional().describe('No two records hold the same value.'),
  searchable: z.boolean().optional().describe('False keeps the field out of search.'),
  default: z.json().optional().describe('The value that a new record starts with.'),
  active: z.boolean().optional().describe('False takes the field off the form. Stored values stay.'),
  mode: z
    .enum(['editable', 'read_only', 'hidden'])
    .optional()
    .describe('A hidden field keeps its value, and is never shown.'),
  hideWhenEmpty: z.boolean().optional().describe('The read view leaves the field out when it is empty.'),
  keep: z.boolean().optional().describe('The next new record starts with the value that was saved last.'),
  section: keySchema.optional(),
  subtypes: subtypesSchema.optional(),
  visibleIf: expressionSchema.optional(),
  requiredIf: expressionSchema.optional(),
  readOnlyIf: expressionSchema.optional(),
  compute: expressionSchema.optional(),
  defaultFrom: expressionSchema.optional(),
  trigger: z
    .strictObject({
      fields: z.array(keySchema).min(1),
      compute: expressionSchema.optional().describe('Without it, the field is cleared.'),
    })
    .optional()
    .describe('Sets the field whenever one of these changes. It can still be typed in.'),
  capture: z
    .enum(['opened', 'saved', 'user', 'device'])
    .optional()
    .describe('A new record gets the time at which it was opened or saved, or who or what entered it.'),
  originalName: z.string().optional().describe('Its name in the form that it came from, where the key had to differ.'),
  constraints: z.array(z.strictObject({ test: expressionSchema, message: labelSchema.optional() })).optional(),
};

/** The schema of one type's fields: the settings of every field, and the type's own. */
export function fieldSchemaOf<T extends string, S extends z.ZodRawShape>(
  type: T,
  settings: S,
): z.ZodObject<{ key: typeof keySchema; type: z.ZodLiteral<T> } & typeof commonSettings & S, z.core.$strict> {
  return z.strictObject({ key: keySchema, type: z.literal(type), ...commonSettings, ...settings }) as never;
}

/** The problem with a pair of bounds, in the shape that `checkSettings` returns. */
export function orderedBounds<T extends number | string>(
  setting: string,
  min: T | undefined,
  max: T | undefined,
): Record<string, string> {
  if (min === undefined || max === undefined || min <= max) return {};
  return { [setting]: `The lower bound (${min}) is above the upper bound (${max})` };
}
