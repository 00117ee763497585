import { createHash, randomBytes } from 'node:crypto';

/** Crockford's alphabet, which has no letters that look alike. */
const LETTERS = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';

/** These secrets are long and random, so a fast hash hides them. */
export const hashOf = (secret: string): string => createHash('sha256').update(secret).digest('hex');

/** The prefix tells a reader, or a scanner for leaks, what it is. */
export const newToken = (prefix: string): string => `${prefix}_${randomBytes(32).toString('base64url')}`;

/** A code to read out or write down: five bits a letter, in groups of four. */
export function newCode(groups: number): string {
  return Array.from(randomBytes(4 * groups), (byte) => LETTERS[byte % 32])
    .join('')
    .replace(/.{4}(?=.)/g, '$&-');
}

/** The hash of a code however it was typed, or of the one that ends a link. */
export function hashOfCode(typed: string): string {
  const code = typed.trim().split('/').filter(Boolean).at(-1) ?? '';
  return hashOf(
    code
      .toUpperCase()
      .replace(/[^\dA-Z]/g, '')
      .replace(/[IL]/g, '1')
      .replaceAll('O', '0'),
  );
}
