import 'dayjs/locale/es';
import 'dayjs/locale/fr';
import { z } from 'zod';
import es from 'zod/v4/locales/es.js';
import fr from 'zod/v4/locales/fr.js';
import type { Language } from '../../src-shared/language/languages';
import { Translator } from '../../src-shared/language/translator';

/** The catalogue, and the words of the calendar and of zod. English loads none of this. */
export function loadForeign(language: Exclude<Language, 'en'>, tag: string): Promise<Translator> {
  z.config({ es, fr }[language]());
  return Translator.load(language, tag);
}
