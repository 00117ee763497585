import { toMoment, toText } from '../convert';
import { DAY_MS, Moment, readClock } from '../moment';
import type { Result, Scope } from '../scope';
import { eager, type FunctionTable, typed } from './definition';

// Always English: a stored value must not depend on the language of the laptop that computed it.
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];

const padded = (number: number, width: number): string => String(number).padStart(width, '0');

/** Each takes a `Date` whose UTC fields hold the time on the wall. */
const PARTS: Readonly<Record<string, (wall: Date) => string>> = {
  '%Y': (wall) => padded(wall.getUTCFullYear(), 4),
  '%y': (wall) => padded(wall.getUTCFullYear() % 100, 2),
  '%m': (wall) => padded(wall.getUTCMonth() + 1, 2),
  '%n': (wall) => String(wall.getUTCMonth() + 1),
  '%b': (wall) => MONTHS[wall.getUTCMonth()] ?? '',
  '%d': (wall) => padded(wall.getUTCDate(), 2),
  '%e': (wall) => String(wall.getUTCDate()),
  '%a': (wall) => WEEKDAYS[wall.getUTCDay()] ?? '',
  '%H': (wall) => padded(wall.getUTCHours(), 2),
  '%h': (wall) => String(wall.getUTCHours()),
  '%M': (wall) => padded(wall.getUTCMinutes(), 2),
  '%S': (wall) => padded(wall.getUTCSeconds(), 2),
  '%3': (wall) => padded(wall.getUTCMilliseconds(), 3),
  '%%': () => '%',
};

/** Like `toMoment`, but a time with an offset is moved to the local zone as it stands today. */
function localMoment(value: Result, scope: Scope): Moment | null {
  const clock = readClock(toText(value));
  if (!clock || clock.offset === null) return toMoment(value);
  return Moment.fromDays((clock.sinceMidnight - clock.offset - scope.now().getTimezoneOffset() * 60_000) / DAY_MS);
}

const format = eager(2, 2, ([value = null, pattern = null], scope) => {
  const moment = localMoment(value, scope);
  if (!moment) return '';
  const wall = new Date(moment.wall);
  return toText(pattern).replace(/%./g, (code) => PARTS[code]?.(wall) ?? code);
});

export const dateFunctions: FunctionTable = {
  today: eager(0, 0, (_, scope) => Moment.at(scope.now())?.withoutTime() ?? null),
  now: eager(0, 0, (_, scope) => Moment.at(scope.now())),
  date: typed(1, toMoment, (moment) => moment?.withoutTime() ?? null),
  'date-time': typed(1, toMoment, (moment) => (moment && !moment.hasTime ? Moment.fromDays(moment.days) : moment)),
  'decimal-date-time': typed(1, toMoment, (moment) => moment?.days ?? NaN),
  'decimal-time': eager(1, 1, ([value = null], scope) => {
    const moment = localMoment(value, scope);
    return moment ? (moment.wall - moment.withoutTime().wall) / DAY_MS : NaN;
  }),
  'format-date': format,
  'format-date-time': format,
};
