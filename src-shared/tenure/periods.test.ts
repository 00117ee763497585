import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { dayBefore, holdsOn, peakOf } from './periods';
import { amountOf, splitEvenly, totalOf } from './shares';

const DAYS = Array.from({ length: 9 }, (_, index) => `2020-01-0${index + 1}`);
const day = fc.option(fc.constantFrom(...DAYS));
const period = fc.record({ start: day, end: day }).filter(({ start, end }) => !start || !end || start <= end);
const share = fc.integer({ min: 1, max: 10_000 }).map((hundredths) => String(hundredths / 100));
const holding = fc.tuple(period, share).map(([days, part]) => ({ ...days, share: part }));

it('finds the same peak as adding up every single day', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(holding), period, async (holdings, asked) => {
      const totals = ['2019-12-31', ...DAYS, '2020-01-10']
        .filter((each) => holdsOn(asked, each))
        .map((each) => totalOf(holdings.flatMap((one) => (holdsOn(one, each) ? one.share : []))));
      const peak = peakOf(holdings, asked);
      expect(peak.total).toBe(totals.reduce((a, b) => (a > b ? a : b)));
      expect(totalOf(peak.holdings.map((one) => one.share))).toBe(peak.total);
    }),
    { numRuns: 500 },
  );
});

it('splits a share into parts that add up to it', async () => {
  expect(splitEvenly(amountOf(100), 3)).toEqual(['33.34', '33.33', '33.33']);
  await fc.assert(
    fc.asyncProperty(share, fc.integer({ min: 1, max: 200 }), async (whole, count) => {
      const parts = splitEvenly(amountOf(whole), count);
      expect(totalOf(parts)).toBe(amountOf(whole));
      expect(parts).not.toContain('0');
    }),
  );
});

it('steps back over a leap day and a new year', () => {
  expect(['2020-03-01', '1900-01-01'].map(dayBefore)).toEqual(['2020-02-29', '1899-12-31']);
});
