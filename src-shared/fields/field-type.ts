import { z } from 'zod';
import type { Json } from '../json';
import { labelSchema } from '../profile/label';
import type { OptionIndex } from '../profile/lookup';
import { keySchema } from '../profile/names';
import type { DateFormat } from '../settings';

/** What a field type may know of the world outside its field. */
export interface FieldContext {
  language: string;
  /** How dates are shown. The default is ISO. */
  dateFormat?: DateFormat;
  options(lookup: string): OptionIndex;
  now(): Date;
}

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

/** All that the app knows about one type of field, but for its widget. */
export interface FieldType<F, V extends Json> {
  /** The type's name as users read it. */
  name: string;
  /** Reads input that is not blank. It must accept its own result unchanged. */
  parse(input: Json, field: F, context: FieldContext): V | null | Unreadable;
  /** What is wrong with a readable value, if anything. */
  validate?(value: V, field: F, context: FieldContext): string | null;
  /** The text that a user reads. */
  format(value: V, field: F, context: FieldContext): string;
  /** Orders values in a list. Without it, they sort by their text. */
  sortKey?(value: V, field: F, context: FieldContext): string | number;
  /** The words that find a value. Without it, its text finds it. */
  searchText?(value: V, field: F, context: FieldContext): string;
  /** Adjusts a value that a rule computed, such as rounding it to the field's scale. */
  fit?(computed: Json, field: F): Json;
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
  /** Lists align these values to the end. */
  numeric?: boolean;
  /** The definition is kept, but no form can fill the field in, so it is never required. */
  definitionOnly?: boolean;
}

const commonSettings = {
  label: labelSchema,
  hint: labelSchema.optional().describe('Shown under the field.'),
  description: labelSchema.optional().describe('What the field means, shown beside its label on request.'),
  placeholder: labelSchema.optional(),
  required: z.boolean().optional(),
  unique: z.boolean().optional().describe('No two records hold the same value.'),
  searchable: z.boolean().optional().describe('False keeps the field out of search.'),
  default: z.json().optional().describe('The value that a new record starts with.'),
  active: z.boolean().optional().describe('False takes the field off the form. Stored values stay.'),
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
