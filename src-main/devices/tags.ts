import { randomInt } from 'node:crypto';

// No I, O, 0 or 1, which are mistaken for each other on paper.
const LETTERS = 'ABCDEFGHJKLMNPQRSTUVWXYZ';
const DIGITS = '23456789';

const anyOf = (signs: string): string => signs.charAt(randomInt(signs.length));

/** B for 1, then on to Z, AA, AB. */
function letters(number: number): string {
  const last = LETTERS.charAt(number % LETTERS.length);
  return number < LETTERS.length ? last : letters(Math.floor(number / LETTERS.length) - 1) + last;
}

/** It starts and ends so that it cannot run into the letters before it, or the serial after it. */
const randomEnd = (between: number): string =>
  anyOf(DIGITS) + Array.from({ length: between }, () => anyOf(LETTERS + DIGITS)).join('') + anyOf(LETTERS);

/** Each inviter counts its own invitations, so no two have the same stem. */
export const invitationStem = (inviterTag: string, number: number): string => inviterTag + letters(number);

/** The random end tells apart laptops that were given the same invitation. */
export const invitedTag = (stem: string): string => stem + randomEnd(1);

/** A copy can ask nobody, so it relies on chance: one in six million. */
export const copyTag = (): string => randomEnd(3);
