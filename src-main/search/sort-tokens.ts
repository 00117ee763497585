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

/** It is a radix sort, since a sort of strings would take as long as all the rest of indexing. */
export function sortTokens(tokens: Tokens): SortedTokens {
  const { text, starts, count } = tokens;
  const crowds: SortedTokens['crowds'] = [];
  const [order, moved, bytes] = [new Uint32Array(count), new Uint32Array(count), new Uint8Array(count)];
  for (let token = 0; token < count; token += 1) order[token] = token;
  const places = new Uint32Array(256);
  /** Stretches of `order` whose tokens agree in their first `depth` bytes. */
  const waiting = [0, count, 0];

  const split = (depth: number, to: number, from: number): void => {
    if (to - from <= FEW) return insertionSort(text, starts, order, from, to, depth);
    if (to - from >= CROWD && depth > 0 && depth <= CROWD_DEPTH) crowds.push({ from, to, length: depth });
    let low = 255;
    let high = 0;
    for (let at = from; at < to; at += 1) {
      const byte = text[(starts[order[at] as number] as number) + depth] as number;
      bytes[at] = byte;
      places[byte] = (places[byte] as number) + 1;
      if (byte < low) low = byte;
      if (byte > high) high = byte;
    }
    for (let byte = low, place = from; byte <= high; byte += 1) {
      const size = places[byte] as number;
      if (size > 1 && byte !== 0) waiting.push(place, place + size, depth + 1);
      places[byte] = place;
      place += size;
    }
    if (low < high) {
      for (let at = from; at < to; at += 1) moved[(places[bytes[at] as number] as number)++] = order[at] as number;
      for (let at = from; at < to; at += 1) order[at] = moved[at] as number;
    }
    places.fill(0, low, high + 1);
  };
  while (waiting.length > 0) split(waiting.pop() as number, waiting.pop() as number, waiting.pop() as number);
  return { tokens, order, crowds };
}
