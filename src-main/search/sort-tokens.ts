import type { Tokens } from './words';

/** Up to this many, counting costs more than comparing. */
const FEW = 16;
const CROWD = 1000;
const CROWD_DEPTH = 12;

export interface SortedTokens {
  tokens: Tokens;
  /** The tokens' indexes, in the order of their bytes, with equal ones in the order in which they came. */
  order: Uint32Array;
  /** The long stretches of `order` whose tokens start with the same `length` bytes. */
  crowds: { from: number; to: number; length: number }[];
}

function insertionSort(
  text: Buffer,
  starts: Uint32Array,
  order: Uint32Array,
  from: number,
  to: number,
  depth: number,
): void {
  for (let next = from + 1; next < to; next += 1) {
    const token = order[next] as number;
    const start = (starts[token] as number) + depth;
    let place = next;
    for (; place > from; place -= 1) {
      let own = start;
      let other = (starts[order[place - 1] as number] as number) + depth;
      for (; text[own] === text[other] && text[own] !== 0; other += 1) own += 1;
      if ((text[other] as number) <= (text[own] as number)) break;
      order[place] = order[place - 1] as number;
    }
    order[place] = token;
  }
}

class RadixSort {
  readonly order: Uint32Array;
  private readonly moved: Uint32Array;
  /** Of each token in `order`, the byte that it is being sorted by. */
  private readonly bytes: Uint8Array;
  private readonly places = new Uint32Array(256);
  /** Stretches of `order` whose tokens agree in their first bytes, as their two ends and that depth. */
  readonly waiting: number[];

  constructor(private readonly tokens: Tokens) {
    const { count } = tokens;
    this.order = new Uint32Array(count).map((_, token) => token);
    this.moved = new Uint32Array(count);
    this.bytes = new Uint8Array(count);
    this.waiting = [0, count, 0];
  }

  split(from: number, to: number, depth: number): void {
    const { places } = this;
    if (to - from <= FEW) return insertionSort(this.tokens.text, this.tokens.starts, this.order, from, to, depth);
    const highest = this.count(from, to, depth);
    const isAllAlike = places[highest] === to - from;
    for (let byte = 0, place = from; byte <= highest; byte += 1) {
      const size = places[byte] as number;
      if (size > 1 && byte !== 0) this.waiting.push(place, place + size, depth + 1);
      places[byte] = place;
      place += size;
    }
    if (!isAllAlike) {
      this.move(from, to);
      this.order.set(this.moved.subarray(from, to), from);
    }
    places.fill(0, 0, highest + 1);
  }

  /** Returns the highest byte. */
  private count(from: number, to: number, depth: number): number {
    const { order, bytes, places } = this;
    const { text, starts } = this.tokens;
    let highest = 0;
    for (let at = from; at < to; at += 1) {
      const byte = text[(starts[order[at] as number] as number) + depth] as number;
      bytes[at] = byte;
      (places[byte] as number) += 1;
      if (byte > highest) highest = byte;
    }
    return highest;
  }

  private move(from: number, to: number): void {
    const { order, moved, bytes, places } = this;
    for (let at = from; at < to; at += 1) moved[(places[bytes[at] as number] as number)++] = order[at] as number;
  }
}

/** It is a radix sort, since a sort of strings would take as long as all the rest of indexing. */
export function sortTokens(tokens: Tokens): SortedTokens {
  const sort = new RadixSort(tokens);
  const { waiting, order } = sort;
  const crowds: SortedTokens['crowds'] = [];
  while (waiting.length > 0) {
    const depth = waiting.pop() as number;
    const to = waiting.pop() as number;
    const from = waiting.pop() as number;
    if (to - from >= CROWD && depth > 0 && depth <= CROWD_DEPTH) crowds.push({ from, to, length: depth });
    sort.split(from, to, depth);
  }
  return { tokens, order, crowds };
}
