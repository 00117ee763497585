import { IntlMessageFormat } from 'intl-messageformat';
import { withValuesIsolated } from './direction';
import { localFigures, localLongDates, type Marks, marksOf } from './figures';
import type { Language, Locale } from './languages';
import { type Pattern, patternsOf } from './patterns';
import { Recognition, type Target } from './recognition';

/** A `.po` file as the build gives it. */
export type Catalogue = [message: string, translation: string, isOfCore: boolean][];

const CATALOGUES: Record<Exclude<Language, 'en'>, () => Promise<{ default: Catalogue }>> = {
  fr: () => import('../locales/fr.po'),
  es: () => import('../locales/es.po'),
};

const PUNCTUATION: Record<Language, Record<string, string>> = {
  en: {},
  fr: { ': ': '\u00a0: ', '; ': '\u00a0; ', '“': '«\u00a0', '”': '\u00a0»' },
  es: { '“': '«', '”': '»' },
};

const SIZE_UNIT = /(?<=\d )[KMG]B$/;
const LONGEST = 1500;
const REMEMBERED = 5000;

/** One language's messages. */
export class Translator {
  private readonly translations: Map<string, string>;
  private readonly formats = new Map<string, IntlMessageFormat>();
  private readonly marks: Marks;
  private readonly recognised = new Map<string, string>();
  private core?: { patterns: Pattern[]; target: Target };

  static async load(language: Exclude<Language, 'en'>, tag: string): Promise<Translator> {
    return new Translator((await CATALOGUES[language]()).default, { language, tag });
  }

  constructor(
    private readonly catalogue: Catalogue,
    private readonly locale: Locale,
  ) {
    this.translations = new Map(catalogue.map(([message, translation]) => [message, translation]));
    this.marks = marksOf(locale.tag);
  }

  has(message: string): boolean {
    return this.translations.has(message);
  }

  /** A message that has no placeholders. */
  text(message: string): string | undefined {
    const translation = this.translations.get(message);
    return translation?.includes("'") ? this.format(message, {}).join('') : translation;
  }

  /** The parts of a message: text, and the values that are not text. */
  format(message: string, values: Record<string, unknown>): unknown[] {
    let format = this.formats.get(message);
    if (!format) {
      const { language, tag } = this.locale;
      const locale = tag.startsWith(language) ? tag : language;
      this.formats.set(message, (format = new IntlMessageFormat(this.translations.get(message) ?? message, locale)));
    }
    // A value in a branch that the English did not take may be asked for by the translation.
    const given = new Proxy(values, { has: () => true, get: (all, name) => Reflect.get(all, name) ?? '' });
    return [format.format<unknown>(given)].flat();
  }

  /** Text that the core wrote. What is not recognised in it stays as it is. */
  fromCore(english: string, { mayBeLabel = false } = {}): string {
    const key = `${Number(mayBeLabel)}${english}`;
    let text = this.recognised.get(key);
    if (text === undefined) {
      text = english.replace(/[^\n]+/g, (line) => this.recognise(line, mayBeLabel));
      if (this.recognised.size >= REMEMBERED) this.recognised.clear();
      this.recognised.set(key, text);
    }
    return text;
  }

  private recognise(english: string, mayBeLabel: boolean): string {
    if (english.length > LONGEST) return english;
    const { patterns, target } = (this.core ??= this.prepare());
    const likely = patterns.filter(({ literals }) => literals.every((literal) => english.includes(literal)));
    return new Recognition(likely, target).read(english, mayBeLabel)?.text ?? withValuesIsolated(english);
  }

  private prepare(): { patterns: Pattern[]; target: Target } {
    const { language } = this.locale;
    const messages = this.catalogue.flatMap(([message, , isOfCore]) => (isOfCore ? [message] : []));
    const isPlain = (message: string): boolean => !/[{}<]|''/.test(message);
    const plain = new Set(messages.filter(isPlain));
    const word = (type: 'conjunction' | 'disjunction'): string =>
      new Intl.ListFormat(language, { type }).format(['a', 'b']).slice(1, -1);
    const [and, or] = [word('conjunction'), word('disjunction')];
    const joints: Record<string, string | undefined> = {
      ' and ': and,
      ', and ': and,
      ' or ': or,
      ', or ': or,
      ...PUNCTUATION[language],
    };
    return {
      patterns: messages.filter((message) => !isPlain(message)).flatMap(patternsOf),
      target: {
        plain: (message) => (plain.has(message) ? this.text(message) : undefined),
        format: (message, values) => this.format(message, values).join(''),
        figures: (text) =>
          localFigures(localLongDates(text, language), this.marks).replace(
            SIZE_UNIT,
            (unit) => this.text(unit) ?? unit,
          ),
        joint: (english) => joints[english] ?? english,
      },
    };
  }
}
