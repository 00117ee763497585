import type { Bar } from '../../src-shared/operations/review';

/** A number, and how many records hold it. */
export type Tally = [value: number, count: number];

const MOST_BARS = 14;
/** Whole numbers that span no more than this get a bar each. */
const SINGLE_BARS = 20;
/** Values this many times the width of the middle half beyond it would squeeze the rest into one bar. */
const FAR = 5;

const clean = (number: number): number => Number(number.toPrecision(14));

/** The value at a rank, counted from 0, among tallies in rising order. */
export function valueAtRank(tallies: Tally[], rank: number): number {
  let passed = 0;
  return tallies.find(([, count]) => (passed += count) > rank)?.[0] ?? NaN;
}

function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function usualRange(tallies: Tally[], total: number): [low: number, high: number] {
  const [first, third] = [valueAtRank(tallies, total * 0.25), valueAtRank(tallies, total * 0.75)];
  const reach = third > first ? (third - first) * FAR : Infinity;
  const usual = tallies.filter(([value]) => value >= first - reach && value <= third + reach);
  return [usual[0]?.[0] ?? 0, usual.at(-1)?.[0] ?? 0];
}

/** Sorts numbers, given in rising order, into ranges with round ends. Far outliers get a bar of their own. */
export function histogram(tallies: Tally[], show: (value: number) => string): Bar[] {
  const total = tallies.reduce((sum, [, count]) => sum + count, 0);
  if (tallies.length <= 1) return tallies.map(([value, count]) => ({ label: show(value), count }));
  const [low, high] = usualRange(tallies, total);
  const areWhole = tallies.every(([value]) => Number.isInteger(value));
  const least = Math.max((high - low) / MOST_BARS, Math.max(Math.abs(low), Math.abs(high)) * 1e-12, 1e-300);
  const step = areWhole && high - low < SINGLE_BARS && least <= 2 ? 1 : roundStep(least);
  const placeOf = (value: number): number => Math.floor(clean(value / step));
  const [first, last] = [placeOf(low), placeOf(high)];
  const edge = (place: number): number => clean(place * step);

  const labelOf = (place: number): string => {
    if (place < first) return `Under ${show(edge(first))}`;
    if (place > last) return `${show(edge(place))} or more`;
    if (areWhole && step === 1) return show(edge(place));
    // 10 to 19 is plainer than 10 to under 20, but 1,000 to 1,999 is not.
    return areWhole && step <= 20
      ? `${show(edge(place))} to ${show(edge(place + 1) - 1)}`
      : `${show(edge(place))} to under ${show(edge(place + 1))}`;
  };
  const bars = Array.from({ length: last - first + 3 }, (_bar, at) => ({ label: labelOf(first - 1 + at), count: 0 }));
  for (const [value, count] of tallies) {
    const bar = bars[Math.min(bars.length - 1, Math.max(0, placeOf(value) - first + 1))];
    if (bar) bar.count += count;
  }
  return bars.filter(({ count }, at) => count > 0 || (at > 0 && at < bars.length - 1));
}
