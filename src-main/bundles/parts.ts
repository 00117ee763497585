import type { z } from 'zod';
import { FieldstoneError } from '../../src-shared/errors';
import { decodeText } from '../files/decode-text';
import { readJson } from '../profiles/profile-file';

/** Checks one part of a bundle. `source` names it in errors. */
export function parsePart<S extends z.ZodType>(schema: S, data: unknown, source: string): z.output<S> {
  const parsed = schema.safeParse(data, {
    error: ({ input }) => (input === undefined ? 'This is missing' : input === '' ? 'This cannot be empty' : undefined),
  });
  if (parsed.success) return parsed.data;
  const details = parsed.error.issues.slice(0, 20).map(({ path, message }) => ({
    field: path.map((step) => (typeof step === 'number' ? `number ${step + 1}` : String(step))).join(' › ') || null,
    message,
  }));
  throw new FieldstoneError('bad_file', `${source} is not valid.`, details);
}

/** A guess at a code page would garble names without a word, so a part must be Unicode. */
export function jsonIn(bytes: Uint8Array, source: string): unknown {
  const { text, guessedEncoding } = decodeText(bytes, source);
  if (guessedEncoding) throw new FieldstoneError('bad_file', `${source} is not Unicode. Save it as UTF-8.`);
  return readJson(text, source);
}

export function jsonBytes(data: unknown): Buffer {
  return Buffer.from(`${JSON.stringify(data, null, 2)}\n`);
}
