import { z } from 'zod';
import { ORDERED } from '../filters/operators';
import { asciiDigits } from '../text/fold';
import { fieldSchemaOf, type FieldType, orderedBounds, Unreadable } from './field-type';

const minutes = z.int().min(0).optional().describe('In minutes.');

export const durationSchema = fieldSchemaOf('duration', { min: minutes, max: minutes });

export function showDuration(total: number): string {
  const hours = Math.floor(total / 60);
  return [hours > 0 && `${hours} h`, (total % 60 > 0 || hours === 0) && `${total % 60} min`].filter(Boolean).join(' ');
}

const SPELLINGS = [
  /^(\d{1,7}):([0-5]\d)$/,
  /^(?:(\d{1,7}(?:\.\d+)?) ?h(?:rs?|ours?)?)? ?(?:(\d{1,9}) ?(?:m|mins?|minutes?)?)?$/i,
];

/** Whole minutes. */
export const duration: FieldType<z.infer<typeof durationSchema>, number> = {
  name: 'Duration',
  spelling: 'duration',
  numeric: true,
  parse(input) {
    const text = typeof input === 'object' ? '?' : asciiDigits(String(input).trim());
    const match = SPELLINGS.map((spelling) => spelling.exec(text)).find(Boolean);
    const total = match ? Number((Number(match[1] ?? 0) * 60).toPrecision(12)) + Number(match[2] ?? 0) : NaN;
    return Number.isInteger(total) ? total : new Unreadable('Enter whole minutes, such as 90, 1:30 or 1 h 30 min.');
  },
  validate(value, { min, max }) {
    if (min !== undefined && value < min) return `Enter ${showDuration(min)} or more.`;
    return max !== undefined && value > max ? `Enter ${showDuration(max)} or less.` : null;
  },
  format: showDuration,
  sortKey: (value) => value,
  filter: { operators: ORDERED },
  fit: (computed) => (typeof computed === 'number' ? Math.round(computed) : computed),
  typescript: () => 'number',
  checkSettings: (field) => orderedBounds('min', field.min, field.max),
};
