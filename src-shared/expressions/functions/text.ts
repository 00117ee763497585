import { toNumber, toText, toValues } from '../convert';
import { OverLimit, TEXT_LIMIT } from '../limits';
import type { Result } from '../scope';
import { type Definition, eager, type FunctionTable, typed } from './definition';

export function joinAll(separator: string, results: Result[]): string {
  const parts = toValues(results).map(toText);
  // A join inside a join multiplies the length, so it is measured before it is built.
  const length = parts.reduce((sum, part) => sum + part.length + separator.length, 0);
  if (length - separator.length > TEXT_LIMIT) throw new OverLimit();
  return parts.join(separator);
}

/** A function of one text, which is `.` when the argument is left out. */
function ofTextOrSelf(apply: (text: string) => Result): Definition {
  return {
    min: 0,
    max: 1,
    compile({ args, inRow, position }, compiler) {
      const text = compiler.value(args[0] ?? { kind: 'self', inRow, position });
      return (context) => apply(toText(text(context)));
    },
  };
}

function translate(text: string, from: string, to: string): string {
  const targets = Array.from(to);
  // Reversed, so that the first mention of a character is the one that stays in the map.
  const swaps = new Map(Array.from(from, (character, index) => [character, targets[index] ?? ''] as const).reverse());
  return Array.from(text, (character) => swaps.get(character) ?? character).join('');
}

export const textFunctions: FunctionTable = {
  string: ofTextOrSelf((text) => text),
  'string-length': ofTextOrSelf((text) => Array.from(text).length),
  'normalize-space': ofTextOrSelf((text) => text.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, '')),
  concat: eager(1, Infinity, (values) => joinAll('', values)),
  contains: typed(2, toText, (text, part) => text.includes(part)),
  'starts-with': typed(2, toText, (text, part) => text.startsWith(part)),
  'ends-with': typed(2, toText, (text, part) => text.endsWith(part)),
  substr: eager(2, 3, ([text = null, start = null, end = Infinity]) =>
    Array.from(toText(text)).slice(toNumber(start), toNumber(end)).join(''),
  ),
  'substring-before': typed(2, toText, (text, mark) => text.slice(0, Math.max(0, text.indexOf(mark)))),
  'substring-after': typed(2, toText, (text, mark) =>
    text.includes(mark) ? text.slice(text.indexOf(mark) + mark.length) : '',
  ),
  translate: typed(3, toText, translate),
};
