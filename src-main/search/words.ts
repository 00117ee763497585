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

const NEW_LINE = 10;
const [GAP, DIGIT, LETTER] = [0, 1, 2];
const KINDS = Uint8Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  return /\d/.test(character) ? DIGIT : byte > 127 || /[a-z]/i.test(character) ? LETTER : GAP;
});

/** The words of some records in UTF-8, each record's on a line. */
export const linesOf = (words: string[]): Buffer => Buffer.from(`${words.join('\n')}\n`);

function countTokens(lines: Buffer, from: number, to: number): number {
  let count = 0;
  for (let at = from, before = GAP; at < to; at += 1) {
    const kind = KINDS[lines[at] as number] as number;
    if (kind !== before && kind !== GAP) count += 1;
    before = kind;
  }
  return count;
}

/** The words of some records, cut at all that is no letter or digit, and between a letter and a digit. */
export class Tokens {
  /** Each token in lower case, with a zero after it. */
  readonly text: Buffer;
  /** Where each starts in `text`. */
  readonly starts: Uint32Array;
  /** The index of each one's record. */
  readonly owners: Uint32Array;
  /** The index of each record's first token. */
  readonly firsts: number[] = [];
  count = 0;
  /** How much of `text` is filled. */
  length = 0;

  constructor(lines: Buffer) {
    const ends: number[] = [];
    for (let end = lines.indexOf(NEW_LINE); end >= 0; end = lines.indexOf(NEW_LINE, end + 1)) ends.push(end);
    const count = ends.reduce(
      (sum, end, index) => sum + countTokens(lines, index > 0 ? (ends[index - 1] as number) : 0, end),
      0,
    );
    this.text = Buffer.allocUnsafe(lines.length + count);
    this.starts = new Uint32Array(count);
    this.owners = new Uint32Array(count);
    ends.forEach((end, index) => this.addRecord(lines, index > 0 ? (ends[index - 1] as number) : 0, end));
  }

  private addRecord(lines: Buffer, from: number, to: number): void {
    const { text, starts, owners } = this;
    const record = this.firsts.push(this.count) - 1;
    let { count, length } = this;
    for (let at = from; at < to;) {
      const kind = KINDS[lines[at] as number];
      if (kind === GAP) {
        at += 1;
        continue;
      }
      starts[count] = length;
      owners[count++] = record;
      for (let byte = lines[at] as number; KINDS[byte] === kind; byte = lines[(at += 1)] as number)
        text[length++] = byte > 127 ? byte : byte | 32;
      text[length++] = 0;
    }
    this.count = count;
    this.length = length;
  }
}

/** The tokens of some words, each a text with one character for a byte. */
export function tokensOf(words: string): string[] {
  const { text, length } = new Tokens(linesOf([words]));
  return text.toString('latin1', 0, length).split('\0').slice(0, -1);
}

/** The tokens of what a user has typed. Only letters and digits are left of it, so nothing is an operator. */
export const typedTokens = (typed: string): string[] => tokensOf(wordsIn(typed));
