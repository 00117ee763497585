import { z } from 'zod';
import { ORDERED } from '../filters/operators';
import { counted } from '../text/wording';
import {
  boundSettings,
  checkBounds,
  decimalPlaces,
  digitsOf,
  type ExactNumber,
  fitNumber,
  paddedDigits,
  readNumber,
  stepSettings,
} from './exact-number';
import { fieldSchemaOf, type FieldType, orderedBounds, Unreadable } from './field-type';

export const decimalSchema = fieldSchemaOf('decimal', {
  ...boundSettings,
  scale: z.int().min(0).max(100).optional().describe('The most digits after the decimal point.'),
  precision: z.int().min(1).optional().describe('The most digits in all, counting those of the scale.'),
  fixed: z.boolean().optional().describe('Shows every place of the scale: 12.50.'),
  ...stepSettings,
});

type DecimalSettings = Pick<z.infer<typeof decimalSchema>, 'min' | 'max' | 'scale' | 'precision' | 'fixed' | 'step'>;

export const decimal: FieldType<DecimalSettings, ExactNumber> = {
  name: 'Decimal number',
  spelling: 'number',
  numeric: true,
  parse: (input) => readNumber(input) ?? new Unreadable('Enter a number, such as 12.5.'),
  validate(value, field) {
    const { scale, precision = Infinity } = field;
    if (scale !== undefined && decimalPlaces(value) > scale) return `Use at most ${counted(scale, 'decimal place')}.`;
    if (precision === Infinity) return checkBounds(value, field);
    const room = precision - (scale ?? decimalPlaces(value));
    const wholeDigits = digitsOf(value).replace(/^-?0?|\..*/g, '').length;
    if (wholeDigits > room) return `Use at most ${counted(Math.max(0, room), 'digit')} before the decimal point.`;
    return checkBounds(value, field);
  },
  format: (value, { fixed, scale = 0 }) => paddedDigits(value, fixed ? scale : 0),
  toText: digitsOf,
  searchText: digitsOf,
  filter: { operators: ORDERED },
  sortKey: Number,
  fit: (computed, field) => fitNumber(computed, field.scale),
  typescript: () => 'number',
  checkSettings: (field) => ({
    ...orderedBounds('min', field.min, field.max),
    ...orderedBounds('scale', field.scale, field.precision),
  }),
};
