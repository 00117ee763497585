import { z } from 'zod';
import { ORDERED } from '../filters/operators';
import { readDateTime, readTime } from './calendar';
import { fieldSchemaOf, type FieldType, orderedBounds, Unreadable } from './field-type';

export const timeSchema = fieldSchemaOf('time', { min: z.iso.time().optional(), max: z.iso.time().optional() });

export const showTime = (time: string): string => time.replace(/(?<=^\d\d:\d\d):00$/, '');

export const time: FieldType<z.infer<typeof timeSchema>, string> = {
  name: 'Time',
  spelling: 'time',
  parse(input) {
    const value = typeof input === 'string' && readTime(input.trim().replace(/^(\d\d?)[.h]?(\d\d)$/, '$1:$2'));
    return value || new Unreadable('Enter a time of day, such as 14:30.');
  },
  validate(value, { min, max }) {
    if (min !== undefined && value < (readTime(min) ?? min)) return `The time cannot be before ${showTime(min)}.`;
    if (max !== undefined && value > (readTime(max) ?? max)) return `The time cannot be after ${showTime(max)}.`;
    return null;
  },
  format: showTime,
  sortKey: (value) => value,
  filter: { operators: ORDERED },
  fit: (computed) => (typeof computed === 'string' ? (readDateTime(computed)?.slice(11, 19) ?? computed) : computed),
  typescript: () => 'string',
  checkSettings: (field) => orderedBounds('min', field.min, field.max),
};
