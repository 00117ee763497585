import { z } from 'zod';
import { decimal } from './decimal';
import { boundSettings, type ExactNumber, fitNumber, paddedDigits } from './exact-number';
import { fieldSchemaOf, type FieldType, orderedBounds } from './field-type';

export const currencySchema = fieldSchemaOf('currency', {
  ...boundSettings,
  currency: z
    .string()
    .regex(/^[A-Z]{3}$/, 'Give an ISO 4217 code, such as KES')
    .optional(),
  scale: z.int().min(0).max(8).optional().describe("The decimal places. The default is the currency's own, or 2."),
});

type CurrencyField = z.infer<typeof currencySchema>;

const scales = new WeakMap<CurrencyField, number>();

export function currencyScale(field: CurrencyField): number {
  const { currency: code, scale } = field;
  if (scale !== undefined || code === undefined) return scale ?? 2;
  const own =
    scales.get(field) ??
    new Intl.NumberFormat('en', { style: 'currency', currency: code }).resolvedOptions().maximumFractionDigits ??
    2;
  scales.set(field, own);
  return own;
}

export const currency: FieldType<CurrencyField, ExactNumber> = {
  ...decimal,
  name: 'Currency',
  parse: (input, field, context) =>
    decimal.parse(typeof input === 'string' ? input.replace(field.currency ?? '', '') : input, field, context),
  validate: (value, field, context) =>
    decimal.validate?.(value, { ...field, scale: currencyScale(field) }, context, null) ?? null,
  format: (value, field) =>
    `${field.currency ?? ''} ${paddedDigits(value, currencyScale(field)).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','))}`.trim(),
  fit: (computed, field) => fitNumber(computed, currencyScale(field)),
  checkSettings: (field) => orderedBounds('min', field.min, field.max),
};
