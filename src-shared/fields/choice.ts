import { z } from 'zod';
import type { Json } from '../json';
import { labelIn, textsOf } from '../profile/label';
import { keySchema } from '../profile/names';
import { quoted } from '../text/wording';
import {
  expressionSchema,
  type FieldContext,
  fieldSchemaOf,
  type FieldType,
  type Reference,
  Unreadable,
} from './field-type';

export const choiceSettings = {
  lookup: keySchema,
  parentField: keySchema.optional().describe('Offers only the options whose parent is chosen in that field.'),
  optionFilter: expressionSchema.optional(),
};

export const choiceSchema = fieldSchemaOf('choice', {
  ...choiceSettings,
  appearance: z.enum(['dropdown', 'radios']).optional(),
});

export function choiceReferences({ lookup, parentField }: { lookup: string; parentField?: string }): Reference[] {
  const parent: Reference[] =
    parentField === undefined ? [] : [{ setting: 'parentField', kind: 'field', key: parentField }];
  return [{ setting: 'lookup', kind: 'lookup', key: lookup }, ...parent];
}

interface WithLookup {
  lookup: string;
}

/** Above this many options, typings say `string` and do not list the codes. */
const TYPED_CODES_LIMIT = 300;

export function readOption(input: Json, field: WithLookup, context: FieldContext): string | Unreadable {
  if (typeof input !== 'string' && typeof input !== 'number') return new Unreadable('Choose one of the options.');
  const [option, ...others] = context.options(field.lookup).match(String(input));
  if (!option) return new Unreadable(`${quoted(String(input))} is not one of the options.`);
  if (others.length > 0) return new Unreadable(`${quoted(String(input))} fits several options. Give its code.`);
  return option.code;
}

export function optionText(code: string, field: WithLookup, context: FieldContext): string {
  return labelIn(context.options(field.lookup).get(code)?.label ?? code, context.language);
}

/** What expressions read for an option. */
export function optionValue(code: string, field: WithLookup, context: FieldContext): string {
  return context.options(field.lookup).get(code)?.value ?? code;
}

export function optionSearchText(code: string, field: WithLookup, context: FieldContext): string {
  return textsOf(context.options(field.lookup).get(code)?.label ?? code).join(' ');
}

export function codeTypescript(field: WithLookup, context: FieldContext): string {
  const { options } = context.options(field.lookup);
  if (options.length === 0 || options.length > TYPED_CODES_LIMIT) return 'string';
  return options.map((option) => JSON.stringify(option.code)).join(' | ');
}

export const choice: FieldType<z.infer<typeof choiceSchema>, string> = {
  name: 'One choice',
  parse: readOption,
  format: optionText,
  searchText: optionSearchText,
  typescript: codeTypescript,
  filter: { operators: ['any_of'], operand: () => ({ type: 'multi_choice', appearance: 'dropdown' }) },
  // As a list of one, `selected()` matches a code that has spaces in it only as a whole.
  answer(code, field, context) {
    const value = optionValue(code, field, context);
    return value.includes(' ') ? [value] : value;
  },
  references: choiceReferences,
  choices: { lookup: (field) => field.lookup, codes: (code) => [code], fromCodes: (codes) => codes[0] ?? null },
};
