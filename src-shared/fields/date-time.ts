import { z } from 'zod';
import { toMoment } from '../expressions/convert';
import { ORDERED } from '../filters/operators';
import { showDate } from '../text/typed-date';
import { localDateTime, readDate, readDateTime } from './calendar';
import { fieldSchemaOf, type FieldType, orderedBounds, Unreadable } from './field-type';

const bound = z
  .union([z.literal('now'), z.iso.datetime({ local: true })], 'Give a time as YYYY-MM-DDTHH:MM:SS, or "now"')
  .optional();

export const dateTimeSchema = fieldSchemaOf('date_time', { min: bound, max: bound });

export const dateTime: FieldType<z.infer<typeof dateTimeSchema>, string> = {
  name: 'Date and time',
  spelling: 'date_time',
  parse(input, _field, context) {
    if (input === 'now') return localDateTime(context.now());
    const value = typeof input === 'string' && readDateTime(input);
    return value || new Unreadable('Enter a real date and time, such as 2024-03-27 14:30.');
  },
  validate(value, { min, max }, context) {
    const moment = (text: string): number => (text === 'now' ? context.now().getTime() : Date.parse(text));
    if (min !== undefined && moment(value) < moment(min)) return `The time cannot be before ${showDate(min)}.`;
    if (max !== undefined && moment(value) > moment(max)) return `The time cannot be after ${showDate(max)}.`;
    return null;
  },
  format: (value, _field, { dateFormat }) => showDate(value, dateFormat),
  sortKey: (value) => Date.parse(value),
  searchText: (value) => value.replace('T', ' '),
  filter: { operators: ORDERED, operand: () => ({ type: 'date' }), members: (value) => [value.slice(0, 10)] },
  fit(computed) {
    const moment = typeof computed === 'number' ? (toMoment(computed)?.toStored() ?? computed) : computed;
    return typeof moment === 'string' && readDate(moment) ? `${moment}T00:00` : moment;
  },
  typescript: () => 'string',
  checkSettings: ({ min, max }) => (min === 'now' || max === 'now' ? {} : orderedBounds('min', min, max)),
};
