import type { z } from 'zod';
import { ORDERED } from '../filters/operators';
import {
  boundSettings,
  checkBounds,
  decimalPlaces,
  digitsOf,
  type ExactNumber,
  fitNumber,
  readNumber,
  stepSettings,
} from './exact-number';
import { fieldSchemaOf, type FieldType, orderedBounds, Unreadable } from './field-type';

export const integerSchema = fieldSchemaOf('integer', { ...boundSettings, ...stepSettings });

export const integer: FieldType<z.infer<typeof integerSchema>, ExactNumber> = {
  name: 'Whole number',
  spelling: 'number',
  numeric: true,
  parse(input) {
    const number = readNumber(input);
    return number === null || decimalPlaces(number) > 0 ? new Unreadable('Enter a whole number.') : number;
  },
  validate: checkBounds,
  format: digitsOf,
  sortKey: Number,
  toText: digitsOf,
  filter: { operators: ORDERED },
  // ODK cuts the fraction off too.
  fit(computed) {
    const number =
      typeof computed === 'number' || typeof computed === 'boolean' ? Number(computed) : readNumber(computed);
    return typeof number === 'number' ? Math.trunc(Number(fitNumber(number, undefined))) : computed;
  },
  typescript: () => 'number',
  checkSettings: (field) => orderedBounds('min', field.min, field.max),
};
