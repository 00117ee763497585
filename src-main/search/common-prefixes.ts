import { Marks } from '../store/marks';
import type { SortedTokens } from './sort-tokens';

/** A prefix is common if it has a place for every so many row numbers. */
const ONE_IN = 12;

/**
 * The records of each prefix that a great many tokens have, such as the start of a phone number, counted from
 * `origin`. A search for one then reads a few kilobytes, and not the places of every such token.
 */
export function commonPrefixes(
  { tokens, order, crowds }: SortedTokens,
  nums: number[],
  origin: number,
): [prefix: Buffer, marks: Marks][] {
  const { text, starts, owners } = tokens;
  const span = (nums.at(-1) ?? origin) + 1 - origin;
  const common = crowds.filter(({ from, to }) => to - from >= span / ONE_IN);
  const known = new Map<string, Marks>();
  // Each start of a common word has the same tokens.
  return common.map(({ from, to, length }) => {
    let marks = known.get(`${from} ${to}`);
    if (!marks) {
      known.set(`${from} ${to}`, (marks = Marks.below(span)));
      for (let at = from; at < to; at += 1) marks.add((nums[owners[order[at] as number] as number] as number) - origin);
    }
    const start = starts[order[from] as number] as number;
    return [text.subarray(start, start + length), marks];
  });
}
