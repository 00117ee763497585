import { fold } from '../text/fold';

const CODE_LIMIT = 24;

/** `Côte d’Or` becomes `COTE-DOR`, numbered if that is taken. */
export function proposeCode(name: string, isTaken: (code: string) => boolean = () => false): string {
  const words = fold(name)
    .replace(/['’]/g, '')
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')
    .replace(/^-/, '');
  const stem = Array.from(words.toUpperCase()).slice(0, CODE_LIMIT).join('').replace(/-$/, '') || 'UNIT';
  let code = stem;
  for (let number = 2; isTaken(code); number += 1) code = `${stem}-${number}`;
  return code;
}

/** The form in which names and codes are compared. Accents count, since they can tell two places apart. */
export function comparable(text: string): string {
  return text.normalize('NFC').toLowerCase().replaceAll('’', "'").replace(/\s+/g, ' ').trim();
}
