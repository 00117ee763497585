import { asciiDigits } from '../text/fold';

const two = (number: number | string): string => String(number).padStart(2, '0');

/** A day that every month has. */
const SURE_DATE = /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])$/;
const MONTH_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

function daysIn(year: number, month: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return month === 2 && isLeap ? 29 : (MONTH_DAYS[month - 1] ?? 0);
}

/** `YYYY-MM-DD`, if the text spells a day that exists, year first. */
export function readDate(text: string): string | null {
  if (SURE_DATE.test(text)) return text;
  const [, year, month, day] = /^(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})$/.exec(asciiDigits(text.trim())) ?? [];
  if (year === undefined || month === undefined || day === undefined) return null;
  return Number(day) >= 1 && Number(day) <= daysIn(Number(year), Number(month))
    ? `${year}-${two(month)}-${two(day)}`
    : null;
}

/** `HH:MM:SS`, with any fraction of a second that was given. Takes `2:30 pm` too. */
export function readTime(text: string): string | null {
  const match = /^(\d{1,2}):(\d{2})(?::(\d{2})(\.\d{1,9})?)?\s?([ap]m)?$/i.exec(asciiDigits(text.trim()));
  if (!match) return null;
  const [, hourText, minute = '', second = '00', fraction = '', half] = match;
  let hour = Number(hourText);
  if (half) {
    if (hour < 1 || hour > 12) return null;
    hour = (hour % 12) + (half.toLowerCase() === 'pm' ? 12 : 0);
  }
  if (hour > 23 || Number(minute) > 59 || Number(second) > 59) return null;
  return `${two(hour)}:${minute}:${second}${fraction.replace(/\.?0*$/, '')}`;
}

/** `YYYY-MM-DDTHH:MM:SS`, with the offset if one was given. Without one, it is the time on the wall. */
export function readDateTime(text: string): string | null {
  const [, dateText = '', timeText = '', offset = ''] =
    /^([^T\s]{1,10})[T\s]\s?(.{1,24}?)(Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)?$/.exec(text.trim()) ?? [];
  const date = readDate(dateText);
  const time = readTime(timeText);
  return date && time ? `${date}T${time}${offset}` : null;
}

export function localDate(moment: Date): string {
  return `${String(moment.getFullYear()).padStart(4, '0')}-${two(moment.getMonth() + 1)}-${two(moment.getDate())}`;
}

export function localDateTime(moment: Date): string {
  return `${localDate(moment)}T${two(moment.getHours())}:${two(moment.getMinutes())}:${two(moment.getSeconds())}`;
}
