import { readDate, readDateTime } from '../../../src-shared/fields/calendar';
import type { DateOrder } from '../../../src-shared/operations/imports';
import { fold } from '../../../src-shared/text/fold';
import { momentOfSerial } from '../../tables/serial-dates';

const MONTH_NAMES = [
  'january janvier janv enero ene janeiro januar januari',
  'february fevrier fevr fev febrero fevereiro februar februari',
  'march mars marzo marco marz mrz machi',
  'april avril avr abril abr aprili',
  'may mai mayo maio mei',
  'june juin junio junho juni',
  'july juillet juil julio julho juli julai',
  'august aout agosto ago agosti',
  'september sept septembre septiembre setembro set septemba',
  'october octobre octubre outubro out oktober okt oktoba',
  'november novembre noviembre novembro novemba',
  'december decembre diciembre dic dezembro dez dezember desemba',
];
const MONTHS = new Map(
  MONTH_NAMES.flatMap((names, index) =>
    [names.slice(0, 3), ...names.split(' ')].map((name) => [name, index + 1] as const),
  ),
);
const WEEKDAY = /^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b\.?,? */;
const CLOCK =
  /(?:[t ,]| at ) *(\d{1,2}:\d\d(?::\d\d(?:[.,]\d{1,9})?)?) ?(?:([ap])\.? ?m\.?)? ?(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$/;

/** Below this, a number is more likely a year or a slip than a count of days. The last is in 2200. */
const SERIALS = { first: 2200, last: 109_575 };

/** A date whose day and month could be the other way round has them as `first` and `second`. */
export interface WrittenDate {
  year: string;
  first: number;
  second: number;
  order: DateOrder | null;
  /** `HH:MM` and whatever follows, or nothing. */
  clock: string;
}

function clockText([, time = '', half, zone = '']: RegExpExecArray): string {
  const [, sign, hours, minutes = '00'] = /^([+-])(\d\d):?(\d\d)?$/.exec(zone) ?? [];
  return time.replace(',', '.') + (half ? ` ${half}m` : '') + (sign ? `${sign}${hours}:${minutes}` : zone && 'Z');
}

export function splitDate(written: string): WrittenDate | null {
  const whole = fold(written.slice(0, 80)).replace(/\s+/g, ' ').trim().replace(WEEKDAY, '');
  const time = CLOCK.exec(whole);
  const clock = time ? clockText(time) : '';
  const text = whole.slice(0, time?.index).replace(/(?<=\d)(?:st|nd|rd|th|er)\b| (?:of|de|del)\b/g, '');
  const parts = (
    /^(\d{4})(\d\d)(\d\d)$/.exec(text)?.slice(1) ?? text.split(/[-/., 年月日]+|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)/)
  ).filter(Boolean);
  const [a = '', b = '', c = ''] = parts;
  if (parts.length !== 3) return null;
  const isSmall = (part: string): boolean => /^\d\d?$/.test(part);
  const date = (
    year: string,
    first: number | string,
    second: number | string,
    order: DateOrder | null,
  ): WrittenDate | null =>
    /^(\d\d){1,2}$/.test(year) ? { year, first: Number(first), second: Number(second), order, clock } : null;
  const [monthA, monthB] = [MONTHS.get(a), MONTHS.get(b)];
  if (/^\d{4}$/.test(a)) return (monthB ?? isSmall(b)) && isSmall(c) ? date(a, monthB ?? b, c, 'mdy') : null;
  if (monthA) return isSmall(b) ? date(c, monthA, b, 'mdy') : null;
  if (monthB) return isSmall(a) ? date(c, a, monthB, 'dmy') : null;
  return isSmall(a) && isSmall(b) ? date(c, a, b, null) : null;
}

/** The order that a date proves, if it does. */
export function orderShownBy({ first, second, order }: WrittenDate): DateOrder | 'either' | null {
  if (order !== null || first === second || first > 31 || second > 31 || first * second === 0) return null;
  if (first > 12) return second > 12 ? null : 'dmy';
  return second > 12 ? 'mdy' : 'either';
}

export interface DateRules {
  order: DateOrder;
  yearsFrom: number;
  from1904: boolean;
}

/** An ISO date, with its time if it has one, or null. */
export function readMoment(written: string | number, { order, yearsFrom, from1904 }: DateRules): string | null {
  const serial = /^[1-9]\d{3,5}(?:[.,]\d+)?$/.test(String(written)) ? Number(String(written).replace(',', '.')) : NaN;
  if (serial >= SERIALS.first && serial <= SERIALS.last) return momentOfSerial(serial, from1904);
  const date = splitDate(String(written));
  if (!date) return null;
  const [day, month] = (date.order ?? order) === 'dmy' ? [date.first, date.second] : [date.second, date.first];
  const year = date.year.length === 2 ? yearsFrom + ((Number(date.year) - (yearsFrom % 100) + 100) % 100) : date.year;
  return date.clock ? readDateTime(`${year}-${month}-${day} ${date.clock}`) : readDate(`${year}-${month}-${day}`);
}
