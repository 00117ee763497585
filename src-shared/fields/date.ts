import { z } from 'zod';
import { toMoment } from '../expressions/convert';
import { ORDERED } from '../filters/operators';
import { showDate } from '../text/typed-date';
import { localDate, readDate } from './calendar';
import { fieldSchemaOf, type FieldType, orderedBounds, Unreadable } from './field-type';

const bound = z.union([z.literal('today'), z.iso.date()], 'Give a date as YYYY-MM-DD, or "today"').optional();

export const dateBounds = { min: bound, max: bound };
export const dateSchema = fieldSchemaOf('date', dateBounds);

export const date: FieldType<{ min?: string; max?: string }, string> = {
  name: 'Date',
  spelling: 'date',
  parse(input, _field, context) {
    if (input === 'today') return localDate(context.now());
    return (typeof input === 'string' && readDate(input)) || new Unreadable('Enter a real date, such as 1984-03-27.');
  },
  validate(value, { min, max }, context) {
    if (min === undefined && max === undefined) return null;
    const day = (limit: string): string => (limit === 'today' ? localDate(context.now()) : limit);
    if (min !== undefined && value < day(min)) return `The date cannot be before ${min}.`;
    if (max !== undefined && value > day(max)) return `The date cannot be after ${max}.`;
    return null;
  },
  format: (value, _field, { dateFormat }) => showDate(value, dateFormat),
  sortKey: (value) => value,
  searchText: (value) => value,
  filter: { operators: ORDERED },
  // In an expression, `today() + 30` is a count of days.
  fit: (computed) =>
    typeof computed === 'object' ? computed : (toMoment(computed)?.withoutTime().toStored() ?? computed),
  typescript: () => 'string',
  checkSettings: ({ min, max }) => (min === 'today' || max === 'today' ? {} : orderedBounds('min', min, max)),
};
