import type { DateFormat } from '../settings';
import { showDate } from '../text/typed-date';

export interface Marks {
  decimal: '.' | ',';
  group: string;
  /** What stands between a number and `%`. */
  beforePercent: string;
}

export function marksOf(tag: string): Marks {
  const parts = new Intl.NumberFormat(tag, { style: 'percent', numberingSystem: 'latn', minimumFractionDigits: 1 });
  const all = parts.formatToParts(12_345.678);
  const mark = (wanted: string): string => all.find(({ type }) => type === wanted)?.value ?? '';
  return {
    decimal: mark('decimal') === ',' ? ',' : '.',
    group: mark('group'),
    beforePercent: mark('literal').replace(/\S/g, ''),
  };
}

/** Not part of a date, a version or a code. */
const FIGURE = /(?<![\w.,])(\d{1,3}(?:,\d{3})+|\d+)(\.\d+)?(?![\d]|[.,]\d)(%?)/g;

/** Rewrites the numbers in text that is written the English way. It works on digits, so none is rounded. */
export function localFigures(text: string, { decimal, group, beforePercent }: Marks): string {
  return text.replace(
    FIGURE,
    (_all, whole: string, fraction: string | undefined, percent: string) =>
      whole.replaceAll(',', group) + (fraction ? decimal + fraction.slice(1) : '') + (percent && `${beforePercent}%`),
  );
}

const QUOTED_OR_DATE = /“[^”]*”|«[^»]*»|(?<![\w/-])\d{4}-\d\d-\d\d(?![\w/-])/g;

/** Rewrites the ISO dates in a text, but for those in what it quotes. */
export const localDates = (text: string, format: DateFormat): string =>
  text.replace(QUOTED_OR_DATE, (found) => showDate(found, format));

/** Rewrites `3 April 1980`, which is how the core spells a date out. */
export function localLongDates(text: string, language: string): string {
  return text.replace(/\b\d\d? [A-Z][a-z]{2,8} \d{4}\b/g, (found) => {
    const moment = Date.parse(`${found} UTC`);
    return Number.isNaN(moment)
      ? found
      : new Date(moment).toLocaleDateString(language, { dateStyle: 'long', timeZone: 'UTC' });
  });
}
