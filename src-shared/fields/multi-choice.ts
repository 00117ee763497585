import type { z } from 'zod';
import { keySchema } from '../profile/names';
import { codeTypescript, optionSearchText, optionText, readOption } from './choice';
import { fieldSchemaOf, type FieldType, Unreadable } from './field-type';

export const multiChoiceSchema = fieldSchemaOf('multi_choice', { lookup: keySchema });

/** The codes stay in the order in which they were ticked, which some forms use as a ranking. */
export const multiChoice: FieldType<z.infer<typeof multiChoiceSchema>, string[]> = {
  name: 'Several choices',
  parse(input, field, context) {
    const codes = new Set<string>();
    for (const item of Array.isArray(input) ? input : [input]) {
      const code = readOption(item, field, context);
      if (code instanceof Unreadable) return code;
      codes.add(code);
    }
    return [...codes];
  },
  format: (codes, field, context) => codes.map((code) => optionText(code, field, context)).join(', '),
  searchText: (codes, field, context) => codes.map((code) => optionSearchText(code, field, context)).join(' '),
  typescript: (field, context) => `(${codeTypescript(field, context)})[]`,
  references: (field) => [{ setting: 'lookup', kind: 'lookup', key: field.lookup }],
  choices: {
    lookup: (field) => field.lookup,
    codes: (codes) => codes,
    fromCodes: (codes) => (codes.length > 0 ? codes : null),
  },
};
