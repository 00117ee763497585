import { z } from 'zod';
import { toMoment } from '../expressions/convert';
import { ORDERED } from '../filters/operators';
import { showDate } from '../text/typed-date';
import { localDate, readDate } from './calendar';
import { fieldSchemaOf, type FieldType, orderedBounds, Unreadable } from './field-type';

const bound = z.union([z.literal('today'), z.iso.date()], 'Give a date as YYYY-MM-DD, or "today"').optional();

export const dateBounds = { min: bound, max: bound };
export const dateSchema = fieldSchemaOf('date', {
  ...dateBounds,
  appearance: z.enum(['day', 'month', 'year']).optional().describe('A month or a year is stored as its first day.'),
});

/** How much of a date is typed and shown. One that is not a first day is shown whole, so that nothing is hidden. */
export function shortDate(value: string, appearance: string | undefined): string | undefined {
  if (appearance === 'year') return /^(\d{4})-01-01$/.exec(value)?.[1];
  return appearance === 'month' ? /^(\d{4}-\d\d)-01$/.exec(value)?.[1] : undefined;
}

function firstDay(text: string, appearance: string | undefined): string {
  if (appearance === 'year') return text.replace(/^\d{4}$/, '$&-01-01');
  if (appearance !== 'month') return text;
  return text.replace(/^(\d\d?)[-/. ](\d{4})$/, '$2-$1').replace(/^(\d{4})[-/. ](\d\d?)$/, '$1-$2-01');
}

const EXAMPLES: Record<string, string> = {
  year: 'Enter a year, such as 1984.',
  month: 'Enter a month, such as 1984-03.',
};

export const date: FieldType<{ min?: string; max?: string; appearance?: string }, string> = {
  name: 'Date',
  spelling: 'date',
  parse(input, { appearance }, context) {
    if (input === 'today') return localDate(context.now());
    const value = typeof input !== 'object' && readDate(firstDay(String(input).trim(), appearance));
    return value || new Unreadable(EXAMPLES[appearance ?? ''] ?? 'Enter a real date, such as 1984-03-27.');
  },
  validate(value, { min, max }, context) {
    if (min === undefined && max === undefined) return null;
    const day = (limit: string): string => (limit === 'today' ? localDate(context.now()) : limit);
    if (min !== undefined && value < day(min)) return `The date cannot be before ${min}.`;
    if (max !== undefined && value > day(max)) return `The date cannot be after ${max}.`;
    return null;
  },
  format: (value, { appearance }, { dateFormat }) => shortDate(value, appearance) ?? showDate(value, dateFormat),
  sortKey: (value) => value,
  searchText: (value) => value,
  filter: { operators: ORDERED },
  // In an expression, `today() + 30` is a count of days.
  fit: (computed) =>
    typeof computed === 'object' ? computed : (toMoment(computed)?.withoutTime().toStored() ?? computed),
  typescript: () => 'string',
  checkSettings: ({ min, max }) => (min === 'today' || max === 'today' ? {} : orderedBounds('min', min, max)),
};
