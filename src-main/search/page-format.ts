import type { SortedTokens } from './sort-tokens';

// A page holds tokens in order. Each is a zero, its bytes, a one, and then its places. A place is two numbers: one
// more than the step from the last record's row number, and the token's position in the record, counted from 1.
// They are written seven bits to a byte, lowest first, so no byte of them is a zero, and a token can be searched for.

const START = 0;
const END = 1;
/** Two such pages fit in one of SQLite's. */
const PAGE_BYTES = 3900;
const PLACE_BYTES = 10;

export interface Page {
  /** Its last token. */
  last: Buffer;
  data: Buffer;
}

function writeNumber(bytes: Buffer, start: number, number: number): number {
  let at = start;
  let rest = number;
  for (; rest > 127; rest >>>= 7) bytes[at++] = (rest & 127) | 128;
  bytes[at] = rest;
  return at + 1;
}

function isSame(text: Buffer, first: number, second: number): boolean {
  let own = first;
  let other = second;
  for (; text[own] === text[other] && text[own] !== 0; other += 1) own += 1;
  return text[own] === text[other];
}

class PageWriter {
  readonly bytes: Buffer;
  length = 0;

  constructor(
    private readonly sorted: SortedTokens,
    private readonly nums: number[],
  ) {
    this.bytes = Buffer.allocUnsafe(sorted.tokens.length + sorted.tokens.count * (PLACE_BYTES + 1));
  }

  /** Writes the token that is at `from` in the order with all its places, and returns where the next token is. */
  addToken(from: number): number {
    const { bytes, nums } = this;
    const { order, tokens } = this.sorted;
    const { text, starts, owners, firsts } = tokens;
    const start = starts[order[from] as number] as number;
    let { length } = this;
    bytes[length++] = START;
    for (let at = start; text[at] !== 0; at += 1) bytes[length++] = text[at] as number;
    bytes[length++] = END;
    let next = from;
    let previous = 0;
    do {
      const token = order[next] as number;
      const owner = owners[token] as number;
      const num = nums[owner] as number;
      length = writeNumber(bytes, length, num - previous + 1);
      length = writeNumber(bytes, length, token - (firsts[owner] as number) + 1);
      previous = num;
    } while ((next += 1) < order.length && isSame(text, start, starts[order[next] as number] as number));
    this.length = length;
    return next;
  }
}

/** The index of the records with these tokens, whose row numbers ascend. */
export function pagesOf(sorted: SortedTokens, nums: number[]): Page[] {
  const writer = new PageWriter(sorted, nums);
  const { bytes } = writer;
  const ends: number[] = [];
  for (let next = 0, pageStart = 0; next < sorted.order.length;) {
    const start = writer.length;
    next = writer.addToken(next);
    if (writer.length - pageStart > PAGE_BYTES && start > pageStart) ends.push((pageStart = start));
  }
  return (writer.length > 0 ? [...ends, writer.length] : []).map((end, index) => {
    const data = bytes.subarray(ends[index - 1] ?? 0, end);
    const last = data.lastIndexOf(START);
    return { last: data.subarray(last + 1, data.indexOf(END, last)), data };
  });
}

/** The part of a page that holds a token, or with `isPrefix` all those that start so. */
export function partOf(page: Buffer, token: string, isPrefix: boolean): Buffer | undefined {
  const wanted = Buffer.from(String.fromCharCode(START) + token + (isPrefix ? '' : String.fromCharCode(END)), 'latin1');
  const start = page.indexOf(wanted);
  if (start < 0) return undefined;
  const end = page.indexOf(START, (isPrefix ? page.lastIndexOf(wanted) : start) + 1);
  return page.subarray(start, end < 0 ? undefined : end);
}

/** Calls `visit` for each place in a page, or in a part of one. */
export function eachPlace(part: Buffer, visit: (num: number, position: number) => void): void {
  const { length } = part;
  for (let at = 0; at < length;) {
    while (at < length && part[at++] !== END);
    for (let num = 0; at < length && part[at] !== START;) {
      let step = 0;
      let position = 0;
      for (let shift = 0, byte = 128; byte > 127; shift += 7) step |= ((byte = part[at++] ?? 0) & 127) << shift;
      for (let shift = 0, byte = 128; byte > 127; shift += 7) position |= ((byte = part[at++] ?? 0) & 127) << shift;
      visit((num += step - 1), position);
    }
  }
}
