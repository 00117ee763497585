import { z } from 'zod';
import { showDate } from '../text/typed-date';
import { localDate, readDate, readDateTime } from './calendar';
import { fieldSchemaOf, type FieldType, orderedBounds, Unreadable } from './field-type';

const bound = z.union([z.literal('today'), z.iso.date()], 'Give a date as YYYY-MM-DD, or "today"').optional();

export const dateSchema = fieldSchemaOf('date', { min: bound, max: bound });

export const date: FieldType<z.infer<typeof dateSchema>, string> = {
  name: 'Date',
  parse(input, _field, context) {
    if (input === 'today') return localDate(context.now());
    return (typeof input === 'string' && readDate(input)) || new Unreadable('Enter a real date, such as 1984-03-27.');
  },
  validate(value, { min, max }, context) {
    const day = (limit: string): string => (limit === 'today' ? localDate(context.now()) : limit);
    if (min !== undefined && value < day(min)) return `The date cannot be before ${min}.`;
    if (max !== undefined && value > day(max)) return `The date cannot be after ${max}.`;
    return null;
  },
  format: (value, _field, { dateFormat }) => showDate(value, dateFormat),
  sortKey: (value) => value,
  fit: (computed) => (typeof computed === 'string' ? (readDateTime(computed)?.slice(0, 10) ?? computed) : computed),
  typescript: () => 'string',
  checkSettings: ({ min, max }) => (min === 'today' || max === 'today' ? {} : orderedBounds('min', min, max)),
};
