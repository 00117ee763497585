/** Each has a catalogue in `locales/`. */
export const TRANSLATED = ['fr', 'es'] as const;
export const LANGUAGES = ['en', ...TRANSLATED] as const;
export type Language = (typeof LANGUAGES)[number];

export const LANGUAGE_CHOICES = ['system', ...LANGUAGES] as const;
export type LanguageChoice = (typeof LANGUAGE_CHOICES)[number];

/** Each in itself, so that it can be found from any other. */
export const OWN_NAMES: Record<Language, string> = { en: 'English', fr: 'Français', es: 'Español' };

export interface Locale {
  /** Of the words. */
  language: Language;
  /** Of numbers and dates, such as `fr-CA`. */
  tag: string;
}

const languageOf = (tag: string): Language | undefined => LANGUAGES.find((each) => each === tag.split('-')[0]);

function isTag(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag).length > 0;
  } catch {
    // Linux can give `C` or `en-US@posix`.
    return false;
  }
}

/** `systemTags` are the system's locales, the favourite first. A chosen language takes its region from them. */
export function localeFor(choice: LanguageChoice, systemTags: readonly string[]): Locale {
  const tags = systemTags.filter(isTag);
  if (choice !== 'system') return { language: choice, tag: tags.find((tag) => languageOf(tag) === choice) ?? choice };
  return { language: tags.map(languageOf).find(Boolean) ?? 'en', tag: tags[0] ?? 'en' };
}

/**
 * A locale that puts the month first gets the year first instead. Laptops come set to American English in countries
 * that put the day first, and 03/04 would there be misread with no sign of it.
 */
export function dateFormatOf(tag: string): 'YYYY-MM-DD' | 'DD.MM.YYYY' | 'DD/MM/YYYY' {
  const parts = new Intl.DateTimeFormat(tag, { calendar: 'gregory' }).formatToParts(0);
  if (parts.find(({ type }) => type !== 'literal')?.type !== 'day') return 'YYYY-MM-DD';
  return parts.some(({ value }) => value.includes('.')) ? 'DD.MM.YYYY' : 'DD/MM/YYYY';
}
