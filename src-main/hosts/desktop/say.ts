import { app } from 'electron';
import { type Language, localeFor } from '../../../src-shared/language/languages';

/** Gives English text in a user's language. */
export type Say = (english: string) => string;

export const inEnglish: Say = (english) => english;

/** With no language, as before there is a window, it is the system's. */
export async function sayIn(language: Language = localeFor('system', [app.getLocale()]).language): Promise<Say> {
  if (language === 'en') return inEnglish;
  const { Translator } = await import('../../../src-shared/language/translator');
  const translator = await Translator.load(language, language);
  return (english) => translator.fromCore(english);
}
