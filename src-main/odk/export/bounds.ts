import type { Field, FieldOf } from '../../../src-shared/fields/catalogue';
import { currencyScale } from '../../../src-shared/fields/currency';
import { digitsOf } from '../../../src-shared/fields/exact-number';
import { showTime } from '../../../src-shared/fields/time';
import type { Label } from '../../../src-shared/profile/label';
import { counted } from '../../../src-shared/text/wording';
import { atom, call, literal, operation, wholePattern, type XPath } from './xpath';

export interface Check {
  test: XPath;
  message?: Label;
}

const SELF = atom('.');
const SHAPED: Record<string, [pattern: string, message: string]> = {
  email: [String.raw`[^\s@",;<>]+@([^\s@.]+\.)+[^\s@.]{2,}`, 'Enter an email address, such as name@example.org.'],
  phone: [String.raw`[ ().-]*\+?([ ().-]*[0-9]){5,15}[ ().-]*`, 'Enter 5 to 15 digits, such as +254 700 000 000.'],
  url: [String.raw`https?://\S+`, 'Enter a web address that starts with https:// or http://.'],
  colour: ['#[0-9a-fA-F]{6}', 'Enter a colour, such as #1f6b5c.'],
};

/** The checks of a lower and an upper bound, of which `measure` gives the two sides. */
function between<T>(
  [min, max]: [T | undefined, T | undefined],
  measure: (bound: T, isMin: boolean) => [XPath, XPath],
  [below, above]: [(bound: T) => string, (bound: T) => string],
): Check[] {
  const check = (bound: T | undefined, isMin: boolean): Check[] => {
    if (bound === undefined) return [];
    const [own, limit] = measure(bound, isMin);
    return [{ test: operation(own, isMin ? '>=' : '<=', limit), message: (isMin ? below : above)(bound) }];
  };
  return [...check(min, true), ...check(max, false)];
}

function numbers(field: FieldOf<'integer' | 'decimal' | 'currency' | 'percent' | 'duration'>): Check[] {
  const least = field.min ?? (field.type === 'percent' || field.type === 'duration' ? 0 : undefined);
  const most = field.max ?? (field.type === 'percent' ? 100 : undefined);
  const checks = between<number>([least, most], (bound) => [SELF, literal(bound)], [
    (bound) => `Enter ${digitsOf(bound)} or more.`,
    (bound) => `Enter ${digitsOf(bound)} or less.`,
  ]);
  const scale = scaleOf(field);
  if (scale !== undefined && scale <= 12 && !field.compute)
    checks.push({
      test: operation(call('round', SELF, literal(scale)), '=', SELF),
      message: `Use at most ${counted(scale, 'decimal place')}.`,
    });
  if ('precision' in field && field.precision !== undefined) {
    const room = field.precision - (scale ?? 0);
    checks.push({
      test: operation(call('abs', SELF), '<', atom(`1${'0'.repeat(room)}`)),
      message: `Use at most ${counted(room, 'digit')} before the decimal point.`,
    });
  }
  if ('step' in field && field.step !== undefined) {
    const steps = operation(operation(SELF, '-', literal(least ?? 0)), 'div', literal(field.step));
    const test = operation(call('abs', operation(steps, '-', call('round', steps))), '<', literal(1e-9));
    checks.push({ test, message: `Go in steps of ${digitsOf(field.step)} from ${digitsOf(least ?? 0)}.` });
  }
  return checks;
}

export const scaleOf = (field: Field): number | undefined =>
  field.type === 'currency' ? currencyScale(field) : 'scale' in field ? field.scale : undefined;

/** A date-time with no offset is one on the wall, which only its digits can be held to. */
function moment(bound: string): [XPath, XPath] {
  if (bound === 'now') return [call('decimal-date-time', SELF), call('decimal-date-time', call('now'))];
  return [
    call('number', call('format-date-time', SELF, literal('%Y%m%d%H%M%S'))),
    atom(bound.replace(/\D/g, '').padEnd(14, '0').slice(0, 14)),
  ];
}

/** A part of the day, with a millisecond's room for the digits that it loses. */
function clock(bound: string, isMin: boolean): [XPath, XPath] {
  const days = (Date.parse(`1970-01-01T${bound}Z`) + (isMin ? -1 : 1)) / 86_400_000;
  return [call('decimal-time', SELF), literal(Number(days.toFixed(10)))];
}

/** What a field's type and settings demand of a value, as a phone can check it. */
export function boundsOf(field: Field): Check[] {
  const times: Parameters<typeof between<string>>[2] = [
    (bound) => `The time cannot be before ${showTime(bound.replace('T', ' '))}.`,
    (bound) => `The time cannot be after ${showTime(bound.replace('T', ' '))}.`,
  ];
  switch (field.type) {
    case 'integer':
    case 'decimal':
    case 'currency':
    case 'percent':
    case 'duration':
      return numbers(field);
    case 'date':
    case 'date_range':
      return between<string>(
        [field.min, field.max],
        (bound) => [SELF, bound === 'today' ? call('today') : call('date', literal(bound))],
        [(bound) => `The date cannot be before ${bound}.`, (bound) => `The date cannot be after ${bound}.`],
      );
    case 'date_time':
      return between([field.min, field.max], moment, times);
    case 'time':
      return between([field.min, field.max], clock, times);
    case 'multi_choice':
      return between<number>(
        [field.minCount, field.maxCount],
        (bound) => [call('count-selected', SELF), literal(bound)],
        [
          (bound) => `Choose at least ${counted(bound, 'option')}.`,
          (bound) => `Choose at most ${counted(bound, 'option')}.`,
        ],
      );
    case 'text':
    case 'long_text':
    case 'secret':
    case 'combobox': {
      const lengths = between<number>(
        [field.minLength || undefined, field.maxLength],
        (bound) => [call('string-length', SELF), literal(bound)],
        [
          (bound) => `Use at least ${counted(bound, 'character')}.`,
          (bound) => `Use at most ${counted(bound, 'character')}.`,
        ],
      );
      const { pattern, patternMessage: message = 'This is not in the expected form.' } = field;
      return pattern === undefined
        ? lengths
        : [...lengths, { test: call('regex', SELF, wholePattern(pattern)), message }];
    }
    default: {
      const [pattern, message] = SHAPED[field.type] ?? [];
      return pattern ? [{ test: call('regex', SELF, wholePattern(pattern)), message }] : [];
    }
  }
}
