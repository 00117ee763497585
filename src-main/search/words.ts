import { fold, PLAIN_ASCII } from '../../src-shared/text/fold';

// Scripts that are written without spaces are indexed letter by letter, and searched as phrases.
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const WORD = new RegExp(String.raw`[${UNSPACED}]|\p{N}+|(?:(?![${UNSPACED}])[\p{L}\p{M}])+`, 'gu');
const JOINING_MARKS = /['’ʼ]/g;
const JOINS = /['’ʼ]|\d[ ().-]+\d/;

/** Plain text stays as it is, since `Tokens` cuts and folds it faster. */
const wordsIn = (text: string): string => (PLAIN_ASCII.test(text) ? text : (fold(text).match(WORD) ?? []).join(' '));

const joinedIn = (text: string): string => text.replace(JOINING_MARKS, '').replace(/(?<=\d)[ ().-]+(?=\d)/g, '');

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const NUMBER_GAPS = Uint8Array.from({ length: 128 }, (_, code) => Number(' ().-'.includes(String.fromCharCode(code))));
const APOSTROPHE = 39;

/** A value's words, and its spelling without apostrophes or gaps in numbers: `Ng'ang'a`, `0712 345 678`. */
function indexedText(text: string): string {
  // Most values are short and plain, and one look at each character costs less than the patterns do.
  let [joined, copied, lastDigit] = ['', 0, -1];
  for (let at = 0; at < text.length; at += 1) {
    const code = text.charCodeAt(at);
    if (code < 32 || code > 126 || code === APOSTROPHE)
      return JOINS.test(text) ? `${wordsIn(text)} ${wordsIn(joinedIn(text))}` : wordsIn(text);
    if (isDigit(code)) {
      if (lastDigit >= 0 && lastDigit < at - 1) {
        joined += text.slice(copied, lastDigit + 1);
        copied = at;
      }
      lastDigit = at;
    } else if (!NUMBER_GAPS[code]) lastDigit = -1;
  }
  return copied === 0 ? text : `${text} ${joined}${text.slice(copied)}`;
}

/** What a record is found by, given the texts of its values. */
export const searchWords = (texts: string[]): string => texts.map(indexedText).join(' ');

const [GAP, DIGIT, LETTER, NEXT_RECORD] = [0, 1, 2, 3];
const KINDS = Uint8Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  if (character === '\n') return NEXT_RECORD;
  return /\d/.test(character) ? DIGIT : byte > 127 || /[a-z]/i.test(character) ? LETTER : GAP;
});

/** The words of some records, cut at all that is no letter or digit, and between a letter and a digit. */
export class Tokens {
  /** Each token in lower case, with a zero after it. */
  readonly text: Buffer;
  /** Where each starts in `text`, and last where the text ends. */
  readonly starts: Uint32Array;
  /** The index of each one's record. */
  readonly owners: Uint32Array;
  /** The index of each record's first token. */
  readonly firsts: Uint32Array;
  readonly count: number;

  constructor(words: string[]) {
    const given = Buffer.from(`${words.join('\n')}\n`);
    const text = Buffer.allocUnsafe(2 * given.length);
    const [starts, owners] = [new Uint32Array(given.length + 1), new Uint32Array(given.length)];
    const firsts = new Uint32Array(words.length + 1);
    let [count, length, record] = [0, 0, 0];
    for (let at = 0; at < given.length;) {
      const kind = KINDS[given[at] as number];
      if (kind === NEXT_RECORD) firsts[(record += 1)] = count;
      if (kind === NEXT_RECORD || kind === GAP) {
        at += 1;
        continue;
      }
      starts[count] = length;
      owners[count++] = record;
      for (let byte = given[at] as number; KINDS[byte] === kind; byte = given[(at += 1)] as number)
        text[length++] = byte > 127 ? byte : byte | 32;
      text[length++] = 0;
    }
    starts[count] = length;
    [this.text, this.starts, this.owners, this.firsts, this.count] = [text, starts, owners, firsts, count];
  }
}

/** The tokens of some words, each a text with one character for a byte. */
export function tokensOf(words: string): string[] {
  const { text, starts, count } = new Tokens([words]);
  return text.toString('latin1', 0, starts[count]).split('\0').slice(0, -1);
}

/** The tokens of what a user has typed. Only letters and digits are left of it, so nothing is an operator. */
export const typedTokens = (typed: string): string[] => tokensOf(wordsIn(typed));
