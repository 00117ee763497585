import { z } from 'zod';
import { counted } from '../text/wording';
import { suggestionReferences, suggestionSettings } from './combobox';
import { fieldSchemaOf, type FieldType } from './field-type';
import { listText, mergeLists, readList } from './structured';
import { readText } from './text';

export const tagsSchema = fieldSchemaOf('tags', { ...suggestionSettings, maxCount: z.int().min(1).optional() });

export const tags: FieldType<z.infer<typeof tagsSchema>, string[]> = {
  name: 'Tags',
  spelling: 'text',
  parse: (input) => readList(input, readText),
  validate: (value, { maxCount = Infinity }) =>
    value.length > maxCount ? `Use at most ${counted(maxCount, 'tag')}.` : null,
  format: (value) => value.join(', '),
  toText: listText,
  filter: { operators: ['equals', 'contains'], operand: () => ({ type: 'text' }), members: (value) => value },
  answer: (value) => value,
  merge: (...edits) => mergeLists(String, ...edits),
  typescript: () => 'string[]',
  references: suggestionReferences,
};
