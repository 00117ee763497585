import type { Marks } from '../language/figures';
import { asciiDigits } from './fold';

export type DecimalMark = Marks['decimal'];

/** One mark with three digits after it, which can part thousands or start a fraction. */
export const EITHER_WAY = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
/** It looks like a point, and no number has it. */
const NO_POINT = '\u2024';

/**
 * Takes thousands separators out of a typed number, but only where they stand as such: `1,200` and not `1,2`.
 * `own` is the locale's separator. What that does not settle, such as `1.200` in French, is passed on in a form that the rules refuse.
 */
export function readTypedNumber(typed: string, mark: DecimalMark, own = mark === '.' ? ',' : '.'): string {
  const text = asciiDigits(typed.trim()).replace('٫', mark);
  const doubtful = EITHER_WAY.exec(text)?.[1];
  if (doubtful && doubtful !== mark && doubtful !== own) return text.replace('.', NO_POINT);
  const group = mark === '.' ? String.raw`[,\s'’٬]` : String.raw`[.\s'’٬]`;
  const grouped = new RegExp(String.raw`^[+-]?[1-9]\d{0,2}(?:${group}\d{2,3})*${group}\d{3}(?:[${mark}]\d*)?$`);
  return (grouped.test(text) ? text.replace(new RegExp(group, 'g'), '') : text).replace(mark, '.');
}
