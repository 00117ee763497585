import { digitsOf, readNumber } from '../fields/exact-number';
import type { Json } from '../json';
import { figures } from '../text/wording';

/**
 * Shares are added as whole numbers of this many decimal places. Later digits are cut off, since they are a
 * program's noise: 100 / 3 comes out as 33.333333333333336, and three of those must fit.
 */
const PLACES = 12;
const ONE = 10n ** BigInt(PLACES);
const HUNDREDTH = ONE / 100n;

export const WHOLE = 100n * ONE;

/** A percentage as an amount that adds exactly, or null if it is no number. */
export function amountOf(share: Json): bigint | null {
  const number = readNumber(typeof share === 'string' ? share.replace(/%\s*$/, '') : share);
  if (number === null) return null;
  const [whole = '', fraction = ''] = digitsOf(number).split('.');
  return BigInt(whole + fraction.slice(0, PLACES).padEnd(PLACES, '0'));
}

export function totalOf(shares: Json[]): bigint {
  return shares.reduce<bigint>((sum, share) => sum + (amountOf(share) ?? 0n), 0n);
}

/** The amount as the digits of a percentage. */
export function shareOf(amount: bigint): string {
  return digitsOf(`${amount}e-${PLACES}`);
}

export const percentOf = (amount: bigint): string => figures(`${shareOf(amount)}%`);

/** Parts that add up to the amount exactly, and differ by at most a hundredth: 33.34, 33.33 and 33.33. */
export function splitEvenly(amount: bigint, count: number): string[] {
  const parts = BigInt(count);
  const step = amount < HUNDREDTH * parts ? 1n : HUNDREDTH;
  const each = (amount / parts / step) * step;
  let left = amount - each * parts;
  return Array.from({ length: count }, () => {
    const extra = left < step ? left : step;
    left -= extra;
    return shareOf(each + extra);
  });
}
