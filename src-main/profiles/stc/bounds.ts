import { readDate, readDateTime } from '../../../src-shared/fields/calendar';
import { quoted } from '../../../src-shared/text/wording';
import type { Note } from './notes';
import type { XmlElement } from './xml-tree';

export interface Bounds<T> {
  min?: T;
  max?: T;
}

export interface BoundKind<T> {
  read(text: string): T | null;
  /** Whether this is only the end of the type's range, which STDM writes where nobody set a bound. */
  isOpen(value: T, end: 'min' | 'max'): boolean;
}

const TEXT_MAXIMUM = 2 ** 30 - 1;

function readNumber(text: string): number | null {
  const number = Number(text.replace(/^([+-]?)inf$/i, '$1Infinity'));
  // Adding zero turns -0 into 0.
  return Number.isNaN(number) ? null : number + 0;
}

export const LENGTH: BoundKind<number> = {
  read: (text) => (/^\d+$/.test(text) ? Number(text) : null),
  isOpen: (length) => length === 0 || length >= TEXT_MAXIMUM,
};

export const WHOLE: BoundKind<number> = { read: readNumber, isOpen: (value) => Math.abs(value) >= 2 ** 63 };

// STDM's default minimum is the negative float nearest to zero, where the most negative one was meant.
// Its limits are also rounded differently from one version to the next, hence the loose comparison.
export const DECIMAL: BoundKind<number> = {
  read: readNumber,
  isOpen: (value) => value !== 0 && (Math.abs(value) < 1e-300 || Math.abs(value) > 1e300),
};

const isCalendarEnd = (value: string, end: 'min' | 'max'): boolean =>
  value.startsWith(end === 'min' ? '0001-01-01' : '9999-12-31');

export const DATE: BoundKind<string> = { read: (text) => readDate(text.replace(/[T ].*/, '')), isOpen: isCalendarEnd };

export const DATE_TIME: BoundKind<string> = {
  read(text) {
    const moment = readDateTime(text) ?? readDateTime(`${text} 00:00`);
    return moment === null || /[+-]\d\d:\d\d$/.test(moment) ? null : moment;
  },
  isOpen: isCalendarEnd,
};

export function readBounds<T extends number | string>(element: XmlElement, kind: BoundKind<T>, note: Note): Bounds<T> {
  const read = (attribute: string): T | null => {
    const text = element.text(attribute);
    const value = text === '' ? null : kind.read(text);
    if (text !== '' && value === null) note(`The ${attribute} ${quoted(text)} cannot be read, so it was left out.`);
    return value;
  };
  const min = read('minimum');
  const max = read('maximum');
  if (min !== null && max !== null && min >= max) {
    // Early versions wrote 0 and 0 for every column without bounds, which is not worth a note.
    if (min !== 0 || max !== 0) {
      note(`The minimum (${min}) is not below the maximum (${max}), so neither applies, as in STDM.`);
    }
    return {};
  }
  return {
    ...(min !== null && !kind.isOpen(min, 'min') && { min }),
    ...(max !== null && !kind.isOpen(max, 'max') && { max }),
  };
}
