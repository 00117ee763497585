import { z } from 'zod';
import type { Json } from '../json';
import { asciiDigits } from '../text/fold';

/** A JSON number, or the digits as text where a JSON number would change them. */
export type ExactNumber = number | string;

export const boundSettings = { min: z.number().optional(), max: z.number().optional() };

export const stepSettings = {
  step: z.number().positive().optional().describe('Values go up in steps of this size, from the minimum.'),
  appearance: z.enum(['box', 'slider']).optional().describe('A slider needs a minimum and a maximum.'),
};

const NUMBER = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;
const DIGIT_LIMIT = 400;
/** A JSON number keeps any 15 digits. */
const SHORT_NUMBER = /^\d{1,9}(?:\.\d{1,6})?$/;

/** It prints with no exponent. */
const isPlain = (number: number): boolean =>
  number === 0 || (Math.abs(number) >= 1e-6 && Math.abs(number) <= Number.MAX_SAFE_INTEGER);

/** The plain spelling of a number: no exponent, no plus sign and no idle zeros. */
function plainDigits(text: string): string | null {
  const [, sign, whole = '', fraction = '', exponent = '0'] = NUMBER.exec(text) ?? [];
  const digits = whole + fraction;
  if (digits === '' || digits.length > DIGIT_LIMIT) return null;
  const point = whole.length + Number(exponent);
  const padded = '0'.repeat(Math.max(0, -point)) + digits.padEnd(point, '0');
  const before = padded.slice(0, Math.max(0, point)).replace(/^0+/, '') || '0';
  const after = padded.slice(Math.max(0, point)).replace(/0+$/, '');
  const plain = after ? `${before}.${after}` : before;
  return sign === '-' && plain !== '0' ? `-${plain}` : plain;
}

export function readNumber(input: Json): ExactNumber | null {
  if (typeof input === 'string' ? SHORT_NUMBER.test(input) : typeof input === 'number' && isPlain(input))
    return Number(input) + 0;
  if (typeof input !== 'number' && typeof input !== 'string') return null;
  const plain = plainDigits(asciiDigits(String(input).trim()).replace('−', '-'));
  const number = Number(plain);
  if (plain === null || !Number.isFinite(number)) return null;
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER && plainDigits(String(number)) === plain ? number : plain;
}

export function digitsOf(value: ExactNumber): string {
  return typeof value === 'number' && isPlain(value) ? String(value) : (plainDigits(String(value)) ?? String(value));
}

/** `12.5` at a scale of 2 is `12.50`. */
export function paddedDigits(value: ExactNumber, scale: number): string {
  const [whole, fraction = ''] = digitsOf(value).split('.');
  return fraction === '' && scale === 0 ? `${whole}` : `${whole}.${fraction.padEnd(scale, '0')}`;
}

export function decimalPlaces(value: ExactNumber): number {
  // Printing a fraction is slow, and most have few places.
  if (typeof value === 'number' && Math.abs(value) < 1e9)
    for (let [places, scale] = [0, 1]; places < 5; places += 1, scale *= 10)
      if (Math.round(value * scale) / scale === value) return places;
  const digits = digitsOf(value);
  return digits.includes('.') ? digits.length - digits.indexOf('.') - 1 : 0;
}

/** Takes the binary noise off a computed number (0.1 + 0.2), and rounds it half away from zero. */
export function fitNumber(computed: Json, scale: number | undefined): Json {
  if (typeof computed !== 'number' || Number.isInteger(computed) || !Number.isFinite(computed)) return computed;
  const clean = Number(computed.toPrecision(15));
  if (scale === undefined) return clean;
  return (
    Math.sign(clean) * Number(`${digitsOf(Math.round(Number(`${digitsOf(Math.abs(clean))}e${scale}`)))}e-${scale}`)
  );
}

export function checkBounds(
  value: ExactNumber,
  { min, max, step }: { min?: number; max?: number; step?: number },
): string | null {
  if (min !== undefined && Number(value) < min) return `Enter ${digitsOf(min)} or more.`;
  if (max !== undefined && Number(value) > max) return `Enter ${digitsOf(max)} or less.`;
  if (step === undefined) return null;
  const steps = (Number(value) - (min ?? 0)) / step;
  return Math.abs(steps - Math.round(steps)) < 1e-9
    ? null
    : `Go in steps of ${digitsOf(step)} from ${digitsOf(min ?? 0)}.`;
}
