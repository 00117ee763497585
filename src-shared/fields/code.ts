import { z } from 'zod';
import { keySchema } from '../profile/names';
import { fieldSchemaOf, type FieldType, type Reference } from './field-type';
import { readText } from './text';

const separator = z.string().max(3);
const digits = z.int().min(1).max(15).optional();
const partSettings = {
  after: separator.optional().describe("What follows this part, in place of the code's separator."),
};

export const codePartSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('text'), text: z.string().min(1), ...partSettings }),
  z.strictObject({
    kind: z.literal('field'),
    field: keySchema,
    hidden: z.boolean().optional().describe('The serial counts per this part, but the code does not show it.'),
    ...partSettings,
  }),
  z.strictObject({
    kind: z.literal('date'),
    format: z
      .string()
      .regex(/^(?:YYYY|YY|MM|DD|[-/._])+$/, 'Use YYYY, YY, MM and DD')
      .optional(),
    field: keySchema.optional().describe('A date field. Without one, it is the day of the save.'),
    ...partSettings,
  }),
  z.strictObject({ kind: z.literal('initials'), ...partSettings }),
  z.strictObject({ kind: z.literal('random'), digits, ...partSettings }),
  z.strictObject({ kind: z.literal('serial'), digits, ...partSettings }),
]);

export type CodePart = z.infer<typeof codePartSchema>;

export const codeSchema = fieldSchemaOf('code', {
  parts: z.array(codePartSchema).describe('Empty where an extension generates the code.'),
  separator: separator.optional().describe('What stands between the parts. The default is "/".'),
  editable: z.boolean().optional().describe('The officer may type a code in place of the generated one.'),
});

export function partSources(parts: CodePart[]): string[] {
  return parts.flatMap((part) => ('field' in part && part.field !== undefined ? [part.field] : []));
}

export const code: FieldType<z.infer<typeof codeSchema>, string> = {
  name: 'Generated code',
  personal: true,
  permanent: true,
  parse: readText,
  format: (value) => value,
  typescript: () => 'string',
  references: (field) => partSources(field.parts).map((key): Reference => ({ setting: 'parts', kind: 'field', key })),
  checkSettings: ({ parts, compute }) => ({
    ...(parts.filter(({ kind }) => kind === 'serial').length > 1 && { parts: 'A code has at most one serial' }),
    ...(compute !== undefined && { compute: 'A generated code cannot also be computed' }),
  }),
};
