// Only marks that readers treat as optional are dropped: accents, Hebrew and Arabic vowel points, the
// nukta, and invisible joiners. Indic and Thai vowel signs spell the word, so they stay.
const OPTIONAL_MARKS =
  /[\u0300-\u036f]|[\u1ab0-\u1aff]|[\u1dc0-\u1dff]|[\u0591-\u05bd]|[\u05c1-\u05c2]|[\u064b-\u065f]|\u0670|\u0640|\u093c|\u09bc|\p{Cf}/gu;

const PLAIN_LETTERS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ł: 'l',
  ħ: 'h',
  ı: 'i',
  ɓ: 'b',
  ɗ: 'd',
  ƙ: 'k',
  ɛ: 'e',
  ɔ: 'o',
  ς: 'σ',
  ى: 'ي',
  ی: 'ي',
  ک: 'ك',
};
const SPECIAL_LETTERS = new RegExp(`[${Object.keys(PLAIN_LETTERS).join('')}]`, 'gu');
export const PLAIN_ASCII = /^[ -~]*$/;
const DIGIT = /\p{Nd}/u;

/** Rewrites the digits of any script as 0 to 9. */
export function asciiDigits(text: string): string {
  if (PLAIN_ASCII.test(text)) return text;
  return text.replace(/\p{Nd}/gu, (digit) => {
    // Unicode lays out every set of decimal digits as a run from zero to nine.
    const point = digit.codePointAt(0) ?? 0;
    let zero = point;
    while (DIGIT.test(String.fromCodePoint(zero - 1))) zero -= 1;
    return String((point - zero) % 10);
  });
}

/** The form in which text is compared for search and sorting: blind to case and accents. */
export function fold(text: string): string {
  if (PLAIN_ASCII.test(text)) return text.toLowerCase();
  const bare = text.normalize('NFKD').toLowerCase().replace(OPTIONAL_MARKS, '');
  return asciiDigits(bare.replace(SPECIAL_LETTERS, (letter) => PLAIN_LETTERS[letter] ?? letter).normalize('NFC'));
}

/** A key under which `Plot 9` sorts before `Plot 10`. */
export function naturalKey(text: string): string {
  return fold(text).replace(/\d+/g, (digits) => digits.padStart(20, '0'));
}
