import { type Field, typeOf } from '../../../src-shared/fields/catalogue';
import { type FieldContext, Unreadable } from '../../../src-shared/fields/field-type';
import { readValue } from '../../../src-shared/fields/values';
import type { Json } from '../../../src-shared/json';
import type { DecimalMark } from '../../../src-shared/text/typed-number';
import { quoted } from '../../../src-shared/text/wording';
import { type Cell, cellText, isError, isShown } from '../../tables/cell';
import { unguarded } from '../../tables/csv-text';
import { clockOfSerial } from '../../tables/serial-dates';
import type { Style } from '../../tables/table';
import { type DateRules, readMoment } from './dates';
import { isForeign, plainNumber, undress } from './numbers';

/** How one column writes its values. */
export interface Conventions extends DateRules {
  mark: DecimalMark;
}

/** What a cell means as input to its field. What it cannot improve on goes to the field as it is, to be refused there. */
export type CellReader = (cell: Exclude<Cell, undefined>) => Json | Unreadable;
type Spelled = (value: string | number) => Json | Unreadable;

export const MEANS_EMPTY = /^(?:null|#?n\/?a|n\.a\.|\\N)$/i;
const SHEET_ERROR = /^#(?:DIV\/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|#+)$/;
const PLAIN_NUMBER = /^-?\d+(?:\.\d+)?$/;
const ISO_DATE = /^\d{4}-\d\d-\d\d$/;
const MIDNIGHT = /T00:00:00(?:Z|[+-][\d:]+)?$/;
/** How Excel saves a number of twelve digits or more. */
const SHORTENED = /^\d(?:[.,]\d{1,5})?E\+(?:1[1-9]|2\d)$/;
const RANGE_JOIN = / (?:–|-|to) /;

function numbers(field: Field, { mark }: Conventions): Spelled {
  return (value) => {
    if (typeof value === 'number' || (mark === '.' && PLAIN_NUMBER.test(value))) return value;
    const written = undress(value);
    if (!written) return value;
    const own = 'currency' in field ? field.currency : undefined;
    if (own && isForeign(written.unit, own))
      return new Unreadable(`This is in ${written.unit}, and the field is in ${own}.`);
    const plain = plainNumber(written.digits, mark);
    return plain === null
      ? new Unreadable('This has a decimal point, and the rest of its column has decimal commas.')
      : `${written.isNegative ? '-' : ''}${plain}`;
  };
}

function dates(conventions: Conventions): Spelled {
  return (value) => {
    const moment = typeof value === 'string' && ISO_DATE.test(value) ? value : readMoment(value, conventions);
    if (moment === null) return String(value);
    const day = moment.replace(MIDNIGHT, '');
    return day.includes('T') ? new Unreadable('This has a time of day, which a date field would lose.') : day;
  };
}

const clockOf = (value: string | number): string =>
  /^0[.,]\d{3,}$/.test(String(value)) || (typeof value === 'number' && value < 1)
    ? clockOfSerial(Number(String(value).replace(',', '.')))
    : String(value);

function spelled(field: Field, conventions: Conventions): Spelled | undefined {
  const readers: Record<string, () => Spelled> = {
    number: () => numbers(field, conventions),
    date: () => dates(conventions),
    date_time: () => (value) => readMoment(value, conventions)?.replace(/^[^T]+$/, '$&T00:00') ?? String(value),
    time: () => (value) => clockOf(value).replace(/^(?:1899-12-3[01]|1900-01-0[01])[T ]/, ''),
    duration: () => (value) => String(value).replace(/^(\d+:\d\d):00$/, '$1'),
    date_range: () => (value) => {
      const ends = String(value)
        .split(RANGE_JOIN)
        .map((end) => dates(conventions)(end));
      return ends.length === 2 && ends.every((end) => typeof end === 'string' && ISO_DATE.test(end))
        ? ends.join('/')
        : value;
    },
  };
  return readers[typeOf(field).spelling ?? '']?.();
}

/** For a field whose values are named: the first of some other spellings that it knows, where it does not know the cell's own. */
function named(field: Field, context: FieldContext): Spelled {
  const knows = (input: Json): boolean => !(readValue(input, field, context) instanceof Unreadable);
  return (value) => {
    const text = String(value);
    if (!/[,|\n]|\.0+$|^(?:true|false)$/i.test(text) || knows(text)) return text;
    const answer = { true: ['yes', '1'], false: ['no', '0'] }[text.toLowerCase()] ?? [];
    return [text.replace(/^(\d+)\.0+$/, '$1'), text.replace(/[,|\n]/g, ';'), ...answer].find(knows) ?? text;
  };
}

export function cellReader(field: Field, context: FieldContext, conventions: Conventions, style: Style): CellReader {
  const type = typeOf(field);
  const isText = type.spelling === 'text';
  const isNamed = type.choices !== undefined || type.names !== undefined || field.type === 'admin_unit';
  const read = isNamed ? named(field, context) : spelled(field, conventions);
  const needsEveryDigit = style.isText && (isText || field.type === 'integer');
  const isMeant = (text: string): boolean => isNamed && !(readValue(text, field, context) instanceof Unreadable);
  const fromText = (written: string): Json | Unreadable => {
    const isDressed = style.isText && (written.startsWith("'") || written.startsWith('='));
    // ="007" is how some programs make a spreadsheet keep the zeros.
    const text = isDressed ? (/^="([^"]*)"$/.exec(written)?.[1] ?? unguarded(written)) : written;
    if (needsEveryDigit && written.includes('E+') && SHORTENED.test(written))
      return new Unreadable(
        `A spreadsheet has shortened this to ${written}, and its last digits are lost. Format the column as text there, and fill it in again.`,
      );
    if (isText) return text;
    const bare = text.trim();
    if (bare === '' || (bare.length <= 4 && MEANS_EMPTY.test(bare) && !isMeant(bare))) return null;
    if (bare.startsWith('#') && SHEET_ERROR.test(bare))
      return new Unreadable(`The cell holds the spreadsheet error ${bare}.`);
    return read ? read(bare) : bare;
  };
  return (cell) => {
    if (typeof cell === 'string') return fromText(cell);
    if (typeof cell === 'boolean') return isNamed ? fromText(String(cell)) : cell;
    if (typeof cell === 'number') return isText ? cellText(cell) : (read?.(cell) ?? cell);
    if (style.isJson) return cell;
    if (isError(cell)) {
      if (cell.$error === '#N/A' && !isText) return null;
      return new Unreadable(
        cell.$error.startsWith('=')
          ? `The formula ${quoted(cell.$error)} has no saved result. Open the file in a spreadsheet, and save it.`
          : `The cell holds the spreadsheet error ${cell.$error}.`,
      );
    }
    if (!isShown(cell)) return cell;
    return type.numeric || type.spelling === 'date_time' ? cell.$value : fromText(cell.$shown);
  };
}
