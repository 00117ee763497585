import type { Marks } from '../store/marks';
import type { Order } from './column';

/** A stretch of an order, or of all row numbers if there is none, to go through from `from` up or down to before `to`. */
type Leg = [from: number, to: number, step: 1 | -1];

function collect(marks: Marks, nums: Uint32Array | undefined, legs: Leg[], skip: number, count: number): Uint32Array {
  const found = new Uint32Array(count);
  let length = -skip;
  for (const [from, to, step] of legs)
    for (let at = from; at !== to && length < count; at += step) {
      const num = nums ? (nums[at] as number) : at;
      if (!marks.has(num)) continue;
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
  const total = marks.count;
  const count = Math.max(0, Math.min(limit, total - offset));
  const length = order?.nums.length ?? marks.end;
  const keyed = order?.keyed ?? length;
  // What is empty comes last in either direction.
  const legs: Leg[] = isDescending
    ? [
        [keyed - 1, -1, -1],
        [length - 1, keyed - 1, -1],
      ]
    : [[0, length, 1]];
  const after = total - offset - count;
  if (count === 0 || offset <= after) return collect(marks, order?.nums, legs, count === 0 ? 0 : offset, count);
  const backwards = legs.map(([from, to, step]): Leg => [to - step, from - step, step === 1 ? -1 : 1]).toReversed();
  return collect(marks, order?.nums, backwards, after, count).toReversed();
}
