import type { z } from 'zod';
import { isJsonObject, type Json, valueAt } from '../json';
import { showDate } from '../text/typed-date';
import { date, dateBounds } from './date';
import { fieldSchemaOf, type FieldType, Unreadable } from './field-type';

export const dateRangeSchema = fieldSchemaOf('date_range', dateBounds);

/** With no end, it is still running. */
type DateRange = { start: string; end: string | null };

function endsOf(input: Json): Json[] {
  if (isJsonObject(input))
    return Object.keys(input).every((key) => key === 'start' || key === 'end')
      ? [valueAt(input, 'start'), valueAt(input, 'end')]
      : [];
  if (typeof input !== 'string') return Array.isArray(input) ? input : [];
  return input
    .split(/(?<=^\s*\d{4}-\d\d-\d\d) ?\/| (?:–|-|to) /)
    .map((end) => (['', '..'].includes(end.trim()) ? null : end));
}

export const dateRange: FieldType<z.infer<typeof dateRangeSchema>, DateRange> = {
  name: 'Date range',
  spelling: 'date_range',
  parse(input, field, context) {
    const ends = endsOf(input);
    const [start = null, end = null] = ends.map((each) => (each === null ? null : date.parse(each, field, context)));
    if (ends.length === 0 || ends.length > 2 || start instanceof Unreadable || end instanceof Unreadable) {
      return new Unreadable('Enter real dates, such as 2020-01-01 and 2024-12-31.');
    }
    if (start === null) return end === null ? null : new Unreadable('Enter the first day too.');
    return { start, end };
  },
  validate({ start, end }, field, context) {
    if (end !== null && end < start) return 'The last day cannot be before the first.';
    return [start, end].map((day) => day && date.validate?.(day, field, context, null)).find(Boolean) ?? null;
  },
  format: ({ start, end }, _field, { dateFormat }) =>
    end === null
      ? `From ${showDate(start, dateFormat)}`
      : `${showDate(start, dateFormat)} – ${showDate(end, dateFormat)}`,
  toText: ({ start, end }) => `${start}/${end ?? '..'}`,
  sortKey: ({ start, end }) => `${start}/${end ?? '9'}`,
  searchText: ({ start, end }) => `${start} ${end ?? ''}`,
  filter: {
    operators: ['includes', 'at_least', 'at_most'],
    operand: () => ({ type: 'date' }),
    members: ({ start, end }) => [start, end],
  },
  answer: ({ start, end }) => (end === null ? [start] : [start, end]),
  typescript: () => '{ start: string; end: string | null }',
  checkSettings: (field) => date.checkSettings?.(field) ?? {},
};
