import { digitsOf } from '../../../src-shared/fields/exact-number';

/** Text of an expression, with how tightly its outermost operator binds. */
export interface XPath {
  text: string;
  binding: number;
}

const LOOSEST_FIRST = [['or'], ['and'], ['=', '!='], ['<', '<=', '>', '>='], ['+', '-'], ['*', 'div', 'mod']];

export const atom = (text: string): XPath => ({ text, binding: LOOSEST_FIRST.length });
export const call = (name: string, ...args: XPath[]): XPath =>
  atom(`${name}(${args.map(({ text }) => text).join(', ')})`);
export const within = ({ text, binding }: XPath, least = LOOSEST_FIRST.length): string =>
  binding < least ? `(${text})` : text;

export function operation(left: XPath, operator: string, right: XPath): XPath {
  const binding = LOOSEST_FIRST.findIndex((level) => level.includes(operator));
  return { text: `${within(left, binding)} ${operator} ${within(right, binding + 1)}`, binding };
}

export const joined = (operator: 'and' | 'or', parts: XPath[]): XPath | undefined =>
  parts.length === 0 ? undefined : parts.reduce((left, right) => operation(left, operator, right));

/** XPath has no escapes, and pyxform straightens curly quotes and reads `${` even inside a text. */
export function literal(value: string | number): XPath {
  if (typeof value === 'number') return atom(digitsOf(value));
  const text = value.replace(/[‘’]/g, "'").replace(/[“”]/g, '"');
  const pieces =
    text.includes("'") && text.includes('"') ? text.split(/(')|(?<=\$)(?=\{)/) : text.split(/(?<=\$)(?=\{)/);
  if (pieces.length > 1) return call('concat', ...pieces.filter(Boolean).map(literal));
  return atom(text.includes("'") ? `"${text}"` : `'${text}'`);
}

/** Fieldstone and ODK Collect match the whole text, and Enketo any part of it. */
export const wholePattern = (pattern: string): XPath =>
  literal(/^\^[^|]*(?<!\\)\$$|^\^\(\?:.*\)\$$/s.test(pattern) ? pattern : `^(?:${pattern})$`);
