import { z } from 'zod';
import type { Json } from '../json';
import { keySchema } from '../profile/names';
import { definitionOnly } from './definition-only';
import { fieldSchemaOf, type FieldType } from './field-type';

export const linkSchema = fieldSchemaOf('link', {
  entity: keySchema.describe('The entity whose records can be chosen.'),
  display: z.array(keySchema).optional().describe('The fields that name a chosen record. The default is its title.'),
  showOnTarget: z.boolean().optional().describe('False keeps this link out of what the chosen record shows.'),
});

export const link: FieldType<z.infer<typeof linkSchema>, Json> = {
  ...definitionOnly('Link'),
  references: ({ entity, display = [] }) => [
    { setting: 'entity', kind: 'entity', key: entity },
    ...display.map((key) => ({ setting: 'display', kind: 'field' as const, key, entity })),
  ],
};
