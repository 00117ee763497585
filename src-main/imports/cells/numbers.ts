import { asciiDigits } from '../../../src-shared/text/fold';
import { type DecimalMark, readTypedNumber } from '../../../src-shared/text/typed-number';

const UNIT = String.raw`\p{Lu}{0,3}\p{Sc}|\p{Sc}\p{Lu}{2}|[A-Z]{3}|F ?CFA|[KTU]?[Ss][Hh]s?\.?|N?Rs\.?|Rp\.?|kr\.?|Fr\.?|zł|Kč|रु\.?`;
const DRESSED = new RegExp(
  String.raw`^(?<open>\()?(?<sign>[-+−])? ?(?<before>${UNIT})? ?(?<inner>[-(])?(?<digits>[.,٫]?\d(?:[\d.,' ’٫٬]*\d)?\.?(?:[eE][-+]?\d+)?)(?<minus>-)? ?(?<after>${UNIT}|%|\/[=-])?(?<close>\))?$`,
  'u',
);
/** A comma or a point before exactly three digits can part thousands, or start a fraction. */
const EITHER = /^[1-9]\d{0,2}[.,]\d{3}$/;

export interface WrittenNumber {
  isNegative: boolean;
  /** With whatever marks the file has between them. */
  digits: string;
  /** A currency's sign or code, a percent sign, or nothing. */
  unit: string;
}

/** Takes `(KES 1,200.50)` apart. */
export function undress(text: string): WrittenNumber | null {
  const parts = DRESSED.exec(asciiDigits(text.normalize('NFKC')).replace(/\s+/g, ' ').trim())?.groups;
  if (!parts?.digits) return null;
  const { open, sign, before, inner, digits, minus, after, close } = parts;
  const negatives = [open, sign === '+' ? undefined : sign, inner, minus].filter(Boolean).length;
  if (negatives > 1 || Boolean(close) !== Boolean(open ?? inner === '(')) return null;
  return { isNegative: negatives === 1, digits: digits.replaceAll('’', "'"), unit: before ?? after ?? '' };
}

/** The decimal mark that a number's digits prove, if they do. */
export function markShownBy(digits: string): DecimalMark | 'either' | null {
  if (EITHER.test(digits)) return 'either';
  const marks = digits.replace(/[^.,]/g, '');
  const last = marks.at(-1) as DecimalMark | undefined;
  if (last === undefined) return null;
  const mark = marks.length > 1 && marks.at(-2) === last ? (last === '.' ? ',' : '.') : last;
  // What is no number under that mark, such as 1.2.3, proves nothing.
  return /^\d*\.?\d*(?:e[-+]?\d+)?$/i.test(plainNumber(digits, mark) ?? '?') ? mark : null;
}

/** The digits with a point and no thousands, or null if a mark stands where it cannot. */
export function plainNumber(digits: string, mark: DecimalMark): string | null {
  const plain = readTypedNumber(digits, mark);
  const hasStrayPoint = mark === ',' && digits.includes('.') && plain === digits;
  return hasStrayPoint ? null : plain;
}

const signs = new Map<string, string>();

function signsOf(currency: string): string {
  const shown = (currencyDisplay: 'symbol' | 'narrowSymbol'): string =>
    (0).toLocaleString('en', { style: 'currency', currency, currencyDisplay });
  if (!signs.has(currency)) signs.set(currency, shown('symbol') + shown('narrowSymbol'));
  return signs.get(currency) ?? '';
}

/** Whether a code or a sign beside an amount cannot mean that currency. */
export function isForeign(unit: string, currency: string): boolean {
  if (/^[A-Z]{3}$/.test(unit)) return unit !== currency && unit !== 'CFA' && !unit.endsWith('SH');
  const sign = /\p{Sc}/u.exec(unit)?.[0];
  return sign !== undefined && !signsOf(currency).includes(sign);
}
