import { type Label, languageSchema } from '../../../src-shared/profile/label';
import type { Profile } from '../../../src-shared/profile/profile';
import { fold } from '../../../src-shared/text/fold';
import { plainText } from '../../../src-shared/text/markup';
import { TRANSLATED } from './headers';
import { cellIn, type FormSheets, type Row } from './sheets';

const LETTERS = Array.from('abcdefghijklmnopqrstuvwxyz');
/** The tag of a language that is not named. */
const UNNAMED = 'und';

const nameOf = (tag: string, language: string): string | undefined =>
  new Intl.DisplayNames([language], { type: 'language', fallback: 'none' }).of(tag);

/** The language of that name: in English, French, Spanish, Portuguese or its own tongue. */
function tagNamed(name: string): string | undefined {
  const tags = LETTERS.flatMap((first) => LETTERS.map((second) => first + second));
  const wanted = fold(name);
  const inUse = tags.filter((tag) => Intl.getCanonicalLocales(tag)[0] === tag);
  for (const language of ['en', 'fr', 'es', 'pt']) {
    const names = new Intl.DisplayNames([language], { type: 'language', fallback: 'none' });
    const found = inUse.find((tag) => fold(names.of(tag) ?? '') === wanted);
    if (found) return found;
  }
  return Intl.DisplayNames.supportedLocalesOf(inUse).find((tag) => fold(nameOf(tag, tag) ?? '') === wanted);
}

function usableTag(text: string): string | undefined {
  try {
    const [tag] = Intl.getCanonicalLocales(text.trim().replace('_', '-'));
    return languageSchema.safeParse(tag).success ? tag : undefined;
  } catch {
    return undefined;
  }
}

/** Reads `French (fr)`, `fr` and `Français`. */
function tagIn(header: string): string | undefined {
  const [, name = header, bracketed = ''] = /^([^(]*)\(([^()]*)\)$/.exec(header) ?? [];
  const bare = usableTag(name);
  return usableTag(bracketed) ?? (bare && nameOf(bare, 'en') ? bare : tagNamed(name.trim()));
}

/** The languages of a form's columns, and its texts by their tags. */
export class Languages {
  /** By the header's words, and the default language first. A column that names none is under ''. */
  private readonly tags = new Map<string, string>();
  private readonly names: Record<string, string> = {};

  constructor({ survey, choices, settings }: FormSheets) {
    const headers = [...survey.headers, ...choices.headers].filter(({ column }) => TRANSLATED.includes(column));
    const written = [...new Set(headers.map(({ language }) => language))];
    const chosen = cellIn(settings.rows[0], 'default_language').replace(/^default$/i, '');
    if (!chosen && written.every((language) => language === '')) return;
    const byWords = new Map<string, string>();
    const tagOf = (language: string): string => {
      const words = fold(language).replace(/\s/g, '');
      const tag =
        byWords.get(words) ??
        this.newTag(language, [...byWords.values()], language !== chosen || written.includes(chosen));
      byWords.set(words, tag);
      return tag;
    };
    const named = written.filter(Boolean).map((language) => [language, tagOf(language)] as const);
    const first = chosen ? tagOf(chosen) : written.includes('') ? UNNAMED : named[0]?.[1];
    if (first === UNNAMED) this.names[UNNAMED] = 'The form’s own';
    for (const [language, tag] of named) if (tag === first) this.tags.set(language, tag);
    if (first && written.includes('')) this.tags.set('', first);
    for (const [language, tag] of named) this.tags.set(language, tag);
  }

  get settings(): Pick<Profile, 'languages' | 'languageNames'> {
    const languages = [...new Set(this.tags.values())];
    const names = Object.entries(this.names).filter(([tag]) => languages.includes(tag));
    return {
      ...(languages.length > 0 && { languages }),
      ...(names.length > 0 && { languageNames: Object.fromEntries(names) }),
    };
  }

  /** A row's text in every language that has it, with `change` made to each. */
  text(row: Row, column: string, change: (text: string) => string = plainText): Label | undefined {
    const texts = row.texts.get(column);
    if (!texts) return undefined;
    // A row that the form only implies has its text in no language.
    if (!this.tags.has('') && texts.has('')) return change(texts.get('') ?? '') || undefined;
    const byTag: Record<string, string> = {};
    for (const [language, tag] of this.tags) {
      const text = change(texts.get(language) ?? '');
      if (text) byTag[tag] ??= text;
    }
    return Object.keys(byTag).length > 0 ? byTag : undefined;
  }

  /** The same for a file's row, whose headers are as they were written: `label::English (en)`. */
  inColumns(row: Row, column: string): Label | undefined {
    const texts = [...row.cells].flatMap(([header, text]): [string, string][] =>
      header.startsWith(`${column}::`) ? [[header.slice(column.length + 2).trim(), text]] : [],
    );
    return this.text({ ...row, texts: new Map([[column, new Map(texts)]]) }, column) ?? texts[0]?.[1];
  }

  private newTag(language: string, taken: string[], isColumn: boolean): string {
    const tag = tagIn(language);
    // `English` and `English (en)` are one language, and `Twi (ak)` and `Fante (ak)` are two.
    const isSame = (): boolean =>
      !isColumn || tagNamed(language.replace(/\(.*/, '').trim()) === tag || usableTag(language) === tag;
    if (tag && (!taken.includes(tag) || isSame())) return tag;
    // The tags from qaa on are set aside for private use.
    const number = Object.keys(this.names).length;
    const own = `q${LETTERS[Math.floor(number / 26) % 26]}${LETTERS[number % 26]}`;
    this.names[own] = language;
    return own;
  }
}
