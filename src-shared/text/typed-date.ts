import type { DateFormat } from '../settings';
import { asciiDigits } from './fold';

/** Shows an ISO date, and the time after it if there is one, in the user's format. Other text stays as it is. */
export function showDate(iso: string, format: DateFormat = 'YYYY-MM-DD'): string {
  const [, year = '', month = '', day = '', time] = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](.+))?$/.exec(iso) ?? [];
  if (year === '') return iso;
  const date = (format === 'locale' ? 'YYYY-MM-DD' : format)
    .replace('YYYY', year)
    .replace('MM', month)
    .replace('DD', day);
  return time === undefined ? date : `${date} ${time.replace(/(?<=^\d\d:\d\d):00(?![.\d])/, '')}`;
}

/**
 * Puts a typed date year first, with any separator or none (`27031984`). A two-digit year is not guessed at:
 * like all else that does not fit the format, it is passed on as typed, for the rules to refuse.
 */
export function readTypedDate(typed: string, format: DateFormat): string {
  const text = asciiDigits(typed.trim());
  if (format === 'YYYY-MM-DD' || format === 'locale') return text.replace(/^(\d{4})(\d\d)(\d\d)(?=$|\s)/, '$1-$2-$3');
  const match =
    /^(\d{1,2})[-/. ](\d{1,2})[-/. ](\d{4})(\s.*)?$/.exec(text) ?? /^(\d\d)(\d\d)(\d{4})(\s.*)?$/.exec(text);
  if (!match) return text;
  const [, first = '', second = '', year, time = ''] = match;
  const [month, day] = format.startsWith('MM') ? [first, second] : [second, first];
  return `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}${time}`;
}
