import { z } from 'zod';
import { keySchema } from '../profile/names';
import { expressionSchema, fieldSchemaOf, type FieldType } from './field-type';
import { text, textSettings } from './text';

export const suggestionSettings = {
  suggestions: z.array(z.string().min(1)).optional(),
  lookup: keySchema.optional().describe("Its options' labels are suggested too."),
};

export const comboboxSchema = fieldSchemaOf('combobox', {
  ...textSettings,
  ...suggestionSettings,
  optionsFrom: expressionSchema.optional().describe('Offers, and takes only, these answers of child rows.'),
});

export const suggestionReferences: FieldType<{ lookup?: string }, string>['references'] = ({ lookup }) =>
  lookup === undefined ? [] : [{ setting: 'lookup', kind: 'lookup', key: lookup }];

/** Text with suggestions. What is stored is the text, whether it was suggested or not. */
export const combobox: FieldType<z.infer<typeof comboboxSchema>, string> = {
  ...text,
  name: 'Text with suggestions',
  references: suggestionReferences,
};
