import { readDate } from '../fields/calendar';
import { digitsOf } from '../fields/exact-number';
import { DAY_MS, Moment, readClock } from './moment';
import { type Answer, type Result, Rows } from './scope';

/** Numbers closer than this count as the same, as in ODK Collect, so that 0.1 + 0.2 = 0.3. */
export const TOLERANCE = 1e-12;

const NUMBER = /^-?(?:\d+(?:\.\d*)?|\.\d+)$/;

export type Value = Answer | Moment;

/** Several rows, used as one value, stand for the first. */
export function toValue(result: Result): Value {
  return result instanceof Rows ? (result.rows[0]?.answer ?? null) : result;
}

/** Every value that the results hold, with rows spread out. */
export function toValues(results: Result[]): Value[] {
  return results.flatMap((result): Value[] =>
    result instanceof Rows ? result.rows.map((row) => row.answer) : [result],
  );
}

export function isEmpty(result: Result): boolean {
  const value = toValue(result);
  return value === null || value === '' || Number.isNaN(value) || (Array.isArray(value) && value.length === 0);
}

export function toBoolean(result: Result): boolean {
  if (typeof result === 'boolean') return result;
  if (typeof result === 'number') return Math.abs(result) >= TOLERANCE;
  // Rows ask "is there any?", except that a yes/no field answered no must not read as true.
  if (result instanceof Rows) return result.rows.length > 0 && toValue(result) !== false;
  return !isEmpty(result);
}

export function toText(result: Result): string {
  const value = toValue(result);
  if (typeof value === 'string') return value;
  if (value === null) return '';
  if (typeof value === 'number') return numberText(value);
  if (typeof value === 'boolean') return String(value);
  return value instanceof Moment ? value.toText() : value.join(' ');
}

function numberText(number: number): string {
  if (!Number.isFinite(number)) return String(number);
  if (Number.isInteger(number)) return digitsOf(number);
  if (Math.abs(number) < TOLERANCE) return '0';
  // A short decimal followed by a run of zeros or nines is binary noise. Any other number keeps every digit.
  const short = Number(number.toPrecision(12));
  return digitsOf(short === Number(number.toPrecision(15)) ? short : number);
}

/** A date counts days from 1970-01-01, and a time is a fraction of a day. Empty is NaN. */
export function toNumber(result: Result): number {
  const value = toValue(result);
  if (typeof value === 'number') return value;
  if (value === null) return NaN;
  if (typeof value === 'boolean') return Number(value);
  if (value instanceof Moment) return value.days;
  const text = toText(value).trim();
  if (NUMBER.test(text)) return Number(text);
  return Moment.read(text)?.days ?? (readClock(text)?.sinceMidnight ?? NaN) / DAY_MS;
}

/** Reads a date, a date-time or a count of days as a date. */
export function toMoment(result: Result): Moment | null {
  const value = toValue(result);
  if (value instanceof Moment) return value;
  if (typeof value === 'boolean') return null;
  // Forms in use write date('2020-1-5'), which ODK Collect accepts.
  const written = typeof value === 'string' ? Moment.read(readDate(value) ?? value.trim()) : null;
  return written ?? Moment.fromDays(toNumber(value));
}

/** The value to store in a computed field. */
export function toAnswer(result: Result): Answer {
  const value = toValue(result);
  if (value instanceof Moment) return value.toStored();
  // Adding zero turns -0 into 0.
  if (typeof value === 'number') return Number.isFinite(value) ? value + 0 : null;
  return isEmpty(value) ? null : value;
}

/** What a word means beside a yes/no field, or null if it means neither. */
export function toYesNo(result: Result): boolean | null {
  const word = toText(result).trim().toLowerCase();
  if (word === 'yes' || word === 'true' || word === '1') return true;
  return word === 'no' || word === 'false' || word === '0' ? false : null;
}
