import type { z } from 'zod';
import { fieldSchemaOf, type FieldType, Unreadable } from './field-type';

export const yesNoSchema = fieldSchemaOf('yes_no', {});

export const yesNo: FieldType<z.infer<typeof yesNoSchema>, boolean> = {
  name: 'Yes or no',
  parse(input) {
    const word = typeof input === 'object' ? '' : String(input).trim().toLowerCase();
    if (['true', 'yes', 'y', '1'].includes(word)) return true;
    if (['false', 'no', 'n', '0'].includes(word)) return false;
    return new Unreadable('Answer yes or no.');
  },
  format: (value) => (value ? 'Yes' : 'No'),
  searchText: () => '',
  filter: { operators: ['equals'] },
  typescript: () => 'boolean',
};
