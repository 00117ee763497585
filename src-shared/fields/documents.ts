import type { z } from 'zod';
import type { Json } from '../json';
import { keySchema } from '../profile/names';
import { definitionOnly } from './definition-only';
import { fieldSchemaOf, type FieldType } from './field-type';

export const documentsSchema = fieldSchemaOf('documents', { lookup: keySchema.describe('The document types.') });

export const documents: FieldType<z.infer<typeof documentsSchema>, Json> = {
  ...definitionOnly('Supporting documents'),
  references: (field) => [{ setting: 'lookup', kind: 'lookup', key: field.lookup }],
};
