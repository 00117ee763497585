import type { z } from 'zod';
import { fold } from '../text/fold';
import { fieldSchemaOf, type FieldType, Unreadable } from './field-type';

export const yesNoSchema = fieldSchemaOf('yes_no', {});

// With the words that spreadsheets write for TRUE and FALSE in other languages.
const YES = new Set(
  'true t yes y 1 1.0 on checked ✓ ✔ oui vrai si verdadero sim verdadeiro ja wahr ndiyo ndio'.split(' '),
);
const NO = new Set('false f no n 0 0.0 off unchecked ✗ ✘ non faux falso nao nein falsch hapana'.split(' '));

export const yesNo: FieldType<z.infer<typeof yesNoSchema>, boolean> = {
  name: 'Yes or no',
  parse(input) {
    const word = typeof input === 'object' ? '' : fold(String(input).trim());
    if (YES.has(word)) return true;
    if (NO.has(word)) return false;
    return new Unreadable('Answer yes or no.');
  },
  format: (value) => (value ? 'Yes' : 'No'),
  searchText: () => '',
  filter: { operators: ['equals'] },
  typescript: () => 'boolean',
};
