import { readMoment } from '../../imports/cells/dates';
import { type Cell, cellText, isShown } from '../../tables/cell';

/** How long a phone is taken to have been offline, where a submission does not say when it was filled in. */
const DAYS_OFFLINE = 30;
const DAY_MS = 86_400_000;

/** ISO text, or null. The servers write the year first, so a day and a month that could be swapped tell nothing. */
export function momentIn(cell: Cell): string | null {
  const written = isShown(cell) ? cell.$value : typeof cell === 'number' ? cell : cellText(cell);
  const read = (order: 'dmy' | 'mdy'): string | null =>
    readMoment(written, { order, yearsFrom: 2000, from1904: false });
  const [dayFirst, monthFirst] = [read('dmy'), read('mdy')];
  return dayFirst !== null && monthFirst !== null && dayFirst !== monthFirst ? null : (dayFirst ?? monthFirst);
}

/** A moment as the phone's wall clock showed it, which is what `today()` saw, and then as an instant. */
function readings(moment: string): number[] {
  if (!moment.includes('T')) return [Date.parse(`${moment}T23:59:59`), Date.parse(`${moment}T00:00:00`)];
  return [Date.parse(moment.replace(/Z$|[+-]\d\d:\d\d$/, '')), Date.parse(moment)];
}

/** The times at which the phone may have checked a submission's answers, the likeliest first. */
export function clocksOf(recorded: string[], submitted: string | null): Date[] {
  const sent = submitted === null ? [] : readings(submitted);
  const [last = Date.now()] = sent;
  // The server's day may be behind the phone's.
  const before = Array.from({ length: DAYS_OFFLINE + 2 }, (_, days) => last + (1 - days) * DAY_MS);
  const times = recorded.length > 0 ? [...recorded.flatMap(readings), ...sent] : [last, ...sent, ...before];
  return [...new Set(times)].map((time) => new Date(time));
}
