import { messageOf } from '../errors';
import type { Json } from '../json';
import { fieldSchemaOf, type FieldType, Unreadable } from './field-type';

export const jsonSchema = fieldSchemaOf('json', {});

const DEPTH_LIMIT = 100;

/** What stops data from being stored exactly, if anything does. */
function flawIn(data: Json, depth: number): string | undefined {
  if (typeof data === 'number' && Math.abs(data) > Number.MAX_SAFE_INTEGER)
    return 'A number is too long to keep exactly. Put it in quotes.';
  if (typeof data !== 'object' || data === null) return undefined;
  if (depth > DEPTH_LIMIT) return `This is nested more than ${DEPTH_LIMIT} deep.`;
  return Object.values(data)
    .map((item) => flawIn(item, depth + 1))
    .find(Boolean);
}

export const jsonData: FieldType<unknown, Json> = {
  name: 'JSON',
  bulky: true,
  parse(input) {
    let data = input;
    try {
      if (typeof input === 'string') data = JSON.parse(input) as Json;
    } catch (error) {
      return new Unreadable(`This is not valid JSON: ${messageOf(error)}`);
    }
    // Bare text could not be told from JSON that has yet to be read.
    if (typeof data === 'string') return new Unreadable('Enter an object, a list or a number, and not bare text.');
    const flaw = flawIn(data, 0);
    if (flaw) return new Unreadable(flaw);
    return Array.isArray(data) && data.length === 0 ? null : data;
  },
  format: (value) => JSON.stringify(value),
  typescript: () => 'Value',
};
