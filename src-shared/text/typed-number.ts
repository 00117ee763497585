import { asciiDigits } from './fold';

export type DecimalMark = '.' | ',';

export function decimalMarkOf(locale: string | undefined): DecimalMark {
  return (1.5).toLocaleString(locale).includes(',') ? ',' : '.';
}

/** Takes thousands separators out of a typed number, but only where they stand as such: `1,200` and not `1,2`. */
export function readTypedNumber(typed: string, mark: DecimalMark): string {
  const text = asciiDigits(typed.trim()).replace('٫', mark);
  const group = mark === '.' ? String.raw`[,\s'٬]` : String.raw`[.\s'٬]`;
  const grouped = new RegExp(String.raw`^[+-]?[1-9]\d{0,2}(?:${group}\d{2,3})*${group}\d{3}(?:[${mark}]\d*)?$`);
  return (grouped.test(text) ? text.replace(new RegExp(group, 'g'), '') : text).replace(mark, '.');
}
