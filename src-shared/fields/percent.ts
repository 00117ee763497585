import { z } from 'zod';
import { decimal } from './decimal';
import { boundSettings, digitsOf, type ExactNumber } from './exact-number';
import { fieldSchemaOf, type FieldType } from './field-type';

export const percentSchema = fieldSchemaOf('percent', { ...boundSettings, scale: z.int().min(0).max(100).optional() });

/** 12.5% is stored as 12.5. It runs from 0 to 100 unless the field says otherwise. */
export const percent: FieldType<z.infer<typeof percentSchema>, ExactNumber> = {
  ...decimal,
  name: 'Percent',
  parse: (input, field, context) =>
    decimal.parse(typeof input === 'string' ? input.replace(/%\s*$/, '') : input, field, context),
  validate: (value, field, context) =>
    decimal.validate?.(value, { ...field, min: field.min ?? 0, max: field.max ?? 100 }, context, null) ?? null,
  format: (value) => `${digitsOf(value)}%`,
};
