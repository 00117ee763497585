import type { Field } from '../../src-shared/fields/catalogue';
import { withValuesIsolated } from '../../src-shared/language/direction';
import { localDates } from '../../src-shared/language/figures';
import { dateFormatOf } from '../../src-shared/language/languages';
import type { DateFormat, Settings } from '../../src-shared/settings';
import { figures, speech, text } from './words';

/** Sentences that the core wrote in English. With `mayBeLabel`, only what is beyond doubt is taken for one. */
export const fromCore = (english: string, mayBeLabel = false): string =>
  speech.translator?.fromCore(english, { mayBeLabel }) ?? withValuesIsolated(english);

let ofLocale: DateFormat | undefined;

/** How this window shows and reads dates. */
export const shownDateFormat = (setting: Settings['dateFormat'] = 'locale'): DateFormat =>
  setting === 'locale' ? (ofLocale ??= dateFormatOf(speech.tag)) : setting;

/** `JJ/MM/AAAA` in French. */
export const datePattern = (format: string): string => format.replace(/YYYY|MM|DD/g, text);

const STAND_INS = /^(A missing record|A retired record|An unknown user)$/;

/** A value's text from the core, where that has words of ours, a number or a date. Any other is left as it is. */
export function valueText(english: string, field: Field | undefined, format: DateFormat): string {
  switch (field?.type) {
    case 'yes_no':
      return english.replace(/\b(Yes|No)\b/g, text);
    case 'integer':
    case 'decimal':
    case 'currency':
    case 'percent':
      return figures(english);
    case 'date':
    case 'date_time':
      return english.replace(/\d{4}-\d\d-\d\d/g, (day) => localDates(day, format));
    case 'date_range':
    case 'signature':
      return localDates(fromCore(english), format);
    case 'geometry':
      // Coordinates keep their point, since a comma parts them.
      return /(m²|m|ha|points|parts)$/.test(english) ? ownOrFigures(english) : english;
    case 'link':
    case 'user':
      return STAND_INS.test(english) ? text(english) : english;
    default:
      return english;
  }
}

function ownOrFigures(english: string): string {
  const translated = /^[\d,.]+ \S+$/.test(english) && !english.endsWith('points') ? english : fromCore(english);
  return translated === english ? figures(english) : translated;
}
