import { z } from 'zod';
import type { Json } from '../json';
import { keySchema } from '../profile/names';
import { definitionOnly } from './definition-only';
import { fieldSchemaOf, type FieldType } from './field-type';

const separator = z.string().max(3);
const partSettings = {
  after: separator.optional().describe("What follows this part, in place of the code's separator."),
  hidden: z.boolean().optional().describe('The serial counts per this part, but the code does not show it.'),
};

const partSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('text'), text: z.string().min(1), ...partSettings }),
  z.strictObject({ kind: z.literal('field'), field: keySchema, ...partSettings }),
  z.strictObject({ kind: z.literal('serial'), digits: z.int().min(1).max(15).optional(), ...partSettings }),
]);

export const codeSchema = fieldSchemaOf('code', {
  parts: z.array(partSchema).min(1),
  separator: separator.optional().describe('What stands between the parts. The default is "/".'),
  editable: z.boolean().optional().describe('The officer may type a code in place of the generated one.'),
});

export const code: FieldType<z.infer<typeof codeSchema>, Json> = {
  ...definitionOnly('Generated code'),
  references: (field) =>
    field.parts.flatMap((part) =>
      part.kind === 'field' ? [{ setting: 'parts', kind: 'field', key: part.field }] : [],
    ),
};
