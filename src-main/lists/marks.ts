import type { Condition } from '../records/record-list';
import type { Column, Order } from './column';
import type { Runs } from './passing';
import { parsed } from './subject';

/** A set of records, as a 1 at the row number of each. */
export interface Marks {
  bytes: Uint8Array;
  count: number;
}

const wordsOf = ({ buffer, byteOffset, length }: Uint8Array): Uint32Array =>
  new Uint32Array(buffer, byteOffset, length >> 2);

/** Leaves in `own` only what is in `marks` too. */
export function within(marks: Marks, own: Uint8Array): Marks {
  const [words, others] = [wordsOf(own), wordsOf(marks.bytes)];
  const length = Math.min(words.length, others.length);
  let count = 0;
  for (let at = 0; at < length; at += 1) {
    const word = (words[at] as number) & (others[at] as number);
    words[at] = word;
    // The product's highest byte is the sum of the four.
    count += Math.imul(word, 0x01010101) >>> 24;
  }
  return { bytes: own.subarray(0, length * 4), count };
}

export function markAll(bytes: Uint8Array, nums: Uint32Array, from: number, to: number): void {
  for (let at = from; at < to; at += 1) bytes[nums[at] as number] = 1;
}

/** Those of `marks` that meet a condition, which the groups in `runs` pass. */
export function meeting(marks: Marks, { file, newer }: Column, runs: Runs, { test }: Condition): Marks {
  const bytes = new Uint8Array(marks.bytes.length);
  for (let at = 0; at < runs.length; at += 2)
    markAll(bytes, file.nums, file.startOf(runs[at] as number), file.startOf(runs[at + 1] as number));
  for (const { num, value } of newer.values()) bytes[num] = Number(test(parsed(value)));
  return within(marks, bytes);
}

/** A stretch of an order, or of all row numbers if there is none, to go through from `from` up or down to before `to`. */
type Leg = [from: number, to: number, step: 1 | -1];

function collect(
  bytes: Uint8Array,
  nums: Uint32Array | undefined,
  legs: Leg[],
  skip: number,
  count: number,
): Uint32Array {
  const found = new Uint32Array(count);
  let length = -skip;
  for (const [from, to, step] of legs)
    for (let at = from; at !== to && length < count; at += step) {
      const num = nums ? (nums[at] as number) : at;
      if (bytes[num] !== 1) continue;
      if (length >= 0) found[length] = num;
      length += 1;
    }
  return found;
}

/** A page of the marked records in an order, or else by row number. It is reached from the nearer end. */
export function pageOf(
  marks: Marks,
  order: Order | undefined,
  isDescending: boolean,
  offset: number,
  limit: number,
): Uint32Array {
  const count = Math.max(0, Math.min(limit, marks.count - offset));
  const length = order?.nums.length ?? marks.bytes.length;
  const keyed = order?.keyed ?? length;
  // What is empty comes last in either direction.
  const legs: Leg[] = isDescending
    ? [
        [keyed - 1, -1, -1],
        [length - 1, keyed - 1, -1],
      ]
    : [[0, length, 1]];
  const after = marks.count - offset - count;
  if (count === 0 || offset <= after) return collect(marks.bytes, order?.nums, legs, count === 0 ? 0 : offset, count);
  const backwards = legs.map(([from, to, step]): Leg => [to - step, from - step, step === 1 ? -1 : 1]).toReversed();
  return collect(marks.bytes, order?.nums, backwards, after, count).toReversed();
}
