import type { RawChange } from '../store/change-log';

// PostgreSQL holds neither a NUL nor half of a surrogate pair, and a laptop can hold both.

const NAMES = ['profile', 'entity', 'record', 'author', 'at'] as const;

const escaped = (text: string): string => JSON.stringify(text).slice(1, -1);
const unescaped = (text: string): string => (text.includes('\\') ? (JSON.parse(`"${text}"`) as string) : text);

function withNames<C extends Partial<RawChange>>(change: C, convert: (text: string) => string): C {
  const converted = { ...change };
  for (const name of NAMES) {
    const text = change[name];
    if (text) converted[name] = convert(text);
  }
  return converted;
}

/** The log loses nothing: a change's plain texts are escaped as those in its JSON are. */
export const asKept = (change: RawChange): RawChange => withNames(change, escaped);
export const asSent = <C extends Partial<RawChange>>(change: C): C => withNames(change, unescaped);

/** JSON that jsonb takes, with U+FFFD for what it would not. */
export const jsonbOf = (value: unknown): string =>
  JSON.stringify(value).replace(/\\(?:\\|u0000|ud[89a-f]..)/g, (found) => (found === '\\\\' ? found : '\uFFFD'));
