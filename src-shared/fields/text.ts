import { z } from 'zod';
import { toText } from '../expressions/convert';
import type { Json } from '../json';
import { labelIn, labelSchema } from '../profile/label';
import { PLAIN_ASCII } from '../text/fold';
import { matchesWhole, patternProblem } from '../text/pattern';
import { counted } from '../text/wording';
import { fieldSchemaOf, type FieldType, orderedBounds, Unreadable } from './field-type';

const TEXT_LIMIT = 1_000_000;

export const textSettings = {
  minLength: z.int().min(0).optional(),
  maxLength: z.int().min(1).optional(),
  pattern: z.string().optional().describe('A regular expression (RE2 syntax) that the whole text must match.'),
  patternMessage: labelSchema.optional().describe('Shown when the text does not match the pattern.'),
};

export const textSchema = fieldSchemaOf('text', textSettings);
export const longTextSchema = fieldSchemaOf('long_text', textSettings);
type TextField = z.infer<z.ZodObject<typeof textSettings>>;

/** Reads text in one canonical form, so that texts that look the same are the same. */
export function readText(input: Json): string | Unreadable {
  if (typeof input === 'object') return new Unreadable('Enter text.');
  const text = String(input);
  if (text.length > TEXT_LIMIT) return new Unreadable(`Use at most ${counted(TEXT_LIMIT, 'character')}.`);
  return (PLAIN_ASCII.test(text) ? text : text.replaceAll('\0', '').replace(/\r\n?/g, '\n').normalize('NFC')).trim();
}

export const text: FieldType<TextField, string> = {
  name: 'Text',
  spelling: 'text',
  parse: readText,
  validate(value, field, { language }) {
    const { minLength = 0, maxLength = Infinity, pattern } = field;
    const { length } = minLength > 0 || value.length > maxLength ? Array.from(value) : value;
    if (length < minLength) return `Use at least ${counted(minLength, 'character')}.`;
    if (length > maxLength) return `Use at most ${counted(maxLength, 'character')}; this has ${length}.`;
    if (pattern === undefined || matchesWhole(field, pattern, value)) return null;
    return labelIn(field.patternMessage, language) || 'This is not in the expected form.';
  },
  format: (value) => value,
  // As an expression writes them: a number has no binary noise, and choices are parted by spaces.
  fit(computed) {
    if (Array.isArray(computed))
      return computed.every((item) => typeof item === 'string') ? computed.join(' ') : computed;
    return typeof computed === 'number' ? toText(computed) : computed;
  },
  typescript: () => 'string',
  checkSettings(field) {
    const problem = field.pattern === undefined ? null : patternProblem(field.pattern);
    return { ...orderedBounds('minLength', field.minLength, field.maxLength), ...(problem && { pattern: problem }) };
  },
};

export const longText: FieldType<TextField, string> = { ...text, name: 'Long text', bulky: true };
