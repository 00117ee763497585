import type { DateFormat } from '../settings';
import { showDate } from '../text/typed-date';
import { amountOf } from './shares';

/** Both days count. Null is an open end. */
export interface Period {
  start: string | null;
  end: string | null;
}

// These sort before and after every date.
const first = ({ start }: Period): string => start ?? '';
const last = ({ end }: Period): string => end ?? '~';

export const overlaps = (a: Period, b: Period): boolean => first(a) <= last(b) && first(b) <= last(a);
export const covers = (outer: Period, inner: Period): boolean =>
  first(outer) <= first(inner) && last(inner) <= last(outer);
export const holdsOn = (period: Period, day: string): boolean => covers(period, { start: day, end: day });
export const byStart = (a: Period, b: Period): number => Number(first(a) > first(b)) - Number(first(a) < first(b));

export function dayBefore(day: string): string {
  return new Date(Date.parse(day) - 86_400_000).toISOString().slice(0, 10);
}

/** The days that all of these periods have in common. They must have some. */
export function commonTo(periods: Period[]): Period {
  const days = (side: keyof Period): string[] => periods.flatMap((period) => period[side] ?? []).toSorted();
  return { start: days('start').at(-1) ?? null, end: days('end')[0] ?? null };
}

/** The holdings that are in force together on the fullest day of a period, and their total. Of equally full days, the latest. */
export function peakOf<T extends Period & { share: string }>(
  holdings: T[],
  period: Period,
): { total: bigint; holdings: T[] } {
  const within = holdings.filter((holding) => overlaps(holding, period));
  // A holding that ends on a day still counts on it, so the day's starts sort before its ends.
  const steps = within
    .flatMap((holding) => {
      const amount = amountOf(holding.share) ?? 0n;
      return [
        { order: `${first(holding)} 0`, day: first(holding), amount },
        { order: `${last(holding)} 1`, day: last(holding), amount: -amount },
      ];
    })
    .toSorted((a, b) => Number(a.order > b.order) - Number(a.order < b.order));
  let peak = { total: 0n, day: '' };
  let total = 0n;
  for (const { day, amount } of steps) {
    total += amount;
    if (amount > 0n && total >= peak.total) peak = { total, day };
  }
  return { total: peak.total, holdings: within.filter((holding) => holdsOn(holding, peak.day)) };
}

/** `from 2019-06-01 to 2021-05-31`, and the like for open ends. */
export function periodText({ start, end }: Period, format?: DateFormat): string {
  const [from, until] = [start, end].map((day) => day && showDate(day, format));
  if (from && until) return from === until ? `on ${from}` : `from ${from} to ${until}`;
  if (from) return `from ${from} on`;
  return until ? `until ${until}` : 'with no start or end';
}
