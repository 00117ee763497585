import type { Field } from '../../../src-shared/fields/catalogue';
import { currencyScale } from '../../../src-shared/fields/currency';
import type { Json } from '../../../src-shared/json';
import { escapeXml, NOT_IN_XML } from '../xml';

export const TEXT_FORMAT = '@';
export const CELL_LIMIT = 32_767;

const DAY_MS = 86_400_000;
const DAY_ZERO = Date.UTC(1899, 11, 30);
/** Excel believes in 29 February 1900, so programs disagree on the days before. */
const FIRST_DAY = '1900-03-01';
const EXACT_DIGITS = 15;

/** How a column is formatted, and the number or truth value that stands for a value, if one does so exactly. */
export interface CellType {
  format: string;
  typed(value: Json): number | boolean | undefined;
}

function exactNumber(value: Json): number | undefined {
  if (typeof value !== 'number') return undefined;
  const size = Math.abs(value);
  const isInRange = size < 10 ** EXACT_DIGITS && (size === 0 || size > 1e-300);
  return isInRange && Number(value.toPrecision(EXACT_DIGITS)) === value ? value : undefined;
}

/** The days since the spreadsheet's day zero, for a date or a time on the wall in whole seconds. */
export function serialOf(value: Json): number | undefined {
  if (typeof value !== 'string' || value < FIRST_DAY) return undefined;
  const moment = value.length === 10 ? `${value}T00:00:00` : value;
  return moment.length === 19 ? (Date.parse(`${moment}Z`) - DAY_ZERO) / DAY_MS : undefined;
}

const dayFraction = (value: Json): number | undefined =>
  typeof value === 'string' && value.length === 8 ? Date.parse(`1970-01-01T${value}Z`) / DAY_MS : undefined;

const places = (scale: number): string => (scale > 0 ? `.${'0'.repeat(Math.min(scale, 30))}` : '');
const numbers = (format: string): CellType => ({ format, typed: exactNumber });

export const TEXT_CELLS: CellType = { format: TEXT_FORMAT, typed: () => undefined };

export function cellTypeOf(field: Field): CellType {
  switch (field.type) {
    case 'integer':
    case 'duration':
      return numbers('0');
    case 'decimal':
      return numbers(field.fixed ? `0${places(field.scale ?? 0)}` : 'General');
    case 'currency':
      return numbers(`#,##0${places(currencyScale(field))}`);
    case 'percent':
      return numbers('General\\%');
    case 'date':
      return { format: 'yyyy\\-mm\\-dd', typed: serialOf };
    case 'date_time':
      return { format: 'yyyy\\-mm\\-dd\\ hh:mm:ss', typed: serialOf };
    case 'time':
      return { format: 'hh:mm:ss', typed: dayFraction };
    case 'yes_no':
      return { format: 'General', typed: (value) => (typeof value === 'boolean' ? value : undefined) };
    default:
      return TEXT_CELLS;
  }
}

const PLAIN = /^[ !#-%'-;=?-^`-~]*$/;
const coded = (unit: string): string => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;

/** The format spells a control character as `_x0007_`, so text that looks like that must be spelt too. */
export function sheetText(text: string): string {
  if (PLAIN.test(text)) return text;
  return escapeXml(text.replace(/_(?=x[\da-f]{4})/gi, coded).replace(NOT_IN_XML, coded));
}

/** An inline string is never read as a formula. */
export function textCell(place: string, style: number, text: string): string {
  const space = /^\s|\s$|\n/.test(text) ? ' xml:space="preserve"' : '';
  return `<c r="${place}" s="${style}" t="inlineStr"><is><t${space}>${sheetText(text)}</t></is></c>`;
}

export function typedCell(place: string, style: number, value: number | boolean): string {
  return `<c r="${place}" s="${style}"${typeof value === 'boolean' ? ' t="b"' : ''}><v>${Number(value)}</v></c>`;
}

/** 0 is `A`, and 26 is `AA`. */
export function columnLetters(index: number): string {
  return (index < 26 ? '' : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}
