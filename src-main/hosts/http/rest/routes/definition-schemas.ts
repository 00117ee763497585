import { z } from 'zod';
import { fieldSchema } from '../../../../../src-shared/fields/catalogue';
import { labelSchema } from '../../../../../src-shared/profile/label';
import { lookupSchema } from '../../../../../src-shared/profile/lookup';
import { entitySchema } from '../../../../../src-shared/profile/profile';

const key = z.string().describe('It never changes. A new part that has none gets one from its label.');
const active = z.boolean().describe('False once it is retired.');

const field = z
  .looseObject({
    key,
    type: z.enum(fieldSchema.options.map(({ shape }) => shape.type.value)),
    label: labelSchema,
    required: z.boolean().optional(),
    unique: z.boolean().optional(),
    active: active.optional(),
  })
  .meta({ id: 'Field', description: 'The list of field types gives every setting of each.' });

const option = z
  .object({
    ...lookupSchema.shape.options.element.in.shape,
    code: z.string().describe('It never changes. A new option that has none takes its label.'),
  })
  .meta({ id: 'Option' });

/** How the API describes each kind of part. What is sent is checked by the core, against the whole profile. */
export const PART_SCHEMAS = {
  field,
  option,
  group: z
    .object({
      key,
      label: labelSchema,
      active,
      extension: z.string().optional().describe('The extension that declares it, and alone can change it.'),
      fields: z.array(field),
    })
    .meta({ id: 'Group' }),
  attachment: z.object(entitySchema.shape.groups.unwrap().element.shape).meta({ id: 'AttachedGroup' }),
  lookup: z.object({ key, label: labelSchema, active, options: z.array(option) }).meta({ id: 'Lookup' }),
};

/** A part's usual settings as they are sent, where null takes one away. */
export function settingsOf({ shape }: { shape: z.ZodRawShape }): z.ZodType {
  const settings = Object.entries(shape)
    .filter(([name]) => name !== 'extension')
    .map(([name, schema]) => [name, z.nullish(schema)]);
  return z.looseObject({
    ...Object.fromEntries(settings),
    position: z.int().min(0).optional().describe('Its place in the list, from 0.'),
  });
}
