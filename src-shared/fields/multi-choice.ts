import { z } from 'zod';
import type { Json } from '../json';
import { counted } from '../text/wording';
import {
  choiceSettings,
  choiceReferences,
  codeTypescript,
  optionSearchText,
  optionText,
  optionValue,
  readOption,
} from './choice';
import { fieldSchemaOf, type FieldType, orderedBounds, Unreadable } from './field-type';
import { listText, readList } from './structured';

export const multiChoiceSchema = fieldSchemaOf('multi_choice', {
  ...choiceSettings,
  appearance: z
    .enum(['checkboxes', 'dropdown', 'ranking'])
    .optional()
    .describe('The default is checkboxes for up to 12 options. A ranking puts every option in order.'),
  minCount: z.int().min(1).optional(),
  maxCount: z.int().min(1).optional(),
});

/** The codes stay in the order in which they were ticked, which some forms use as a ranking. */
export const multiChoice: FieldType<z.infer<typeof multiChoiceSchema>, string[]> = {
  name: 'Several choices',
  parse(input, field, context) {
    const read = (item: Json): string | Unreadable => readOption(item, field, context);
    const whole = typeof input === 'object' || String(input).includes(';') ? undefined : read(input);
    if (typeof whole === 'string') return [whole];
    const listed = readList(input, read);
    // XLSForm parts codes with spaces.
    const spaced =
      listed instanceof Unreadable && typeof input === 'string' ? readList(input.trim().split(/\s+/), read) : listed;
    return spaced instanceof Unreadable ? listed : spaced;
  },
  validate(codes, { minCount = 0, maxCount = Infinity }) {
    if (codes.length < minCount) return `Choose at least ${counted(minCount, 'option')}.`;
    return codes.length > maxCount ? `Choose at most ${counted(maxCount, 'option')}.` : null;
  },
  format: (codes, field, context) => codes.map((code) => optionText(code, field, context)).join(', '),
  toText: listText,
  searchText: (codes, field, context) => codes.map((code) => optionSearchText(code, field, context)).join(' '),
  filter: {
    operators: ['any_of'],
    operand: () => ({ appearance: 'dropdown', maxCount: undefined }),
    members: (codes) => codes,
  },
  answer: (codes, field, context) => codes.map((code) => optionValue(code, field, context)),
  typescript: (field, context) => `(${codeTypescript(field, context)})[]`,
  references: choiceReferences,
  checkSettings: (field) => orderedBounds('minCount', field.minCount, field.maxCount),
  choices: {
    lookup: (field) => field.lookup,
    codes: (codes) => codes,
    fromCodes: (codes) => (codes.length > 0 ? codes : null),
  },
};
