import { TOLERANCE, toBoolean, toNumber, toText, toValue, toYesNo, type Value } from './convert';
import { Moment } from './moment';
import type { Result } from './scope';

function momentIn(value: Value): Moment | null {
  if (value instanceof Moment) return value;
  // Most text is not a date, and one character shows it.
  return typeof value === 'string' && value[4] === '-' ? Moment.read(value) : null;
}

/** Null unless both values are dates. */
function daysBetween(left: Value, right: Value): number | null {
  const later = momentIn(left);
  const earlier = later && momentIn(right);
  return later && earlier && later.daysSince(earlier);
}

function subtract(left: Result, right: Result): number {
  return daysBetween(toValue(left), toValue(right)) ?? toNumber(left) - toNumber(right);
}

/** Below, at or above zero. It is NaN, which fails every test, when a side is not a number. */
function order(left: Result, right: Result): number {
  const gap = subtract(left, right);
  // Two equal infinities have no gap to measure.
  if (Number.isNaN(gap)) return toNumber(left) === toNumber(right) ? 0 : NaN;
  return Math.abs(gap) < TOLERANCE ? 0 : gap;
}

function truthOf(value: Value): boolean | null {
  return typeof value === 'number' && !Number.isNaN(value) ? toBoolean(value) : toYesNo(value);
}

export function equals(leftResult: Result, rightResult: Result): boolean {
  const left = toValue(leftResult);
  const right = toValue(rightResult);
  if (typeof left === 'boolean') return left === truthOf(right);
  if (typeof right === 'boolean') return right === truthOf(left);
  if (typeof left === 'number' || typeof right === 'number') return order(left, right) === 0;
  const days = daysBetween(left, right);
  return days === null ? toText(left) === toText(right) : days === 0;
}

/** The operators that always need both sides, which leaves out `and`, `or` and `|`. */
export const OPERATORS = {
  '=': equals,
  '!=': (left, right) => !equals(left, right),
  '<': (left, right) => order(left, right) < 0,
  '<=': (left, right) => order(left, right) <= 0,
  '>': (left, right) => order(left, right) > 0,
  '>=': (left, right) => order(left, right) >= 0,
  '+': (left, right) => toNumber(left) + toNumber(right),
  '-': subtract,
  '*': (left, right) => toNumber(left) * toNumber(right),
  div: (left, right) => toNumber(left) / toNumber(right),
  mod: (left, right) => toNumber(left) % toNumber(right),
} satisfies Record<string, (left: Result, right: Result) => Result>;

export type Operator = keyof typeof OPERATORS;
