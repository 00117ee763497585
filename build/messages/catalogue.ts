import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type MessageFormatElement, parse, TYPE } from '@formatjs/icu-messageformat-parser';
import { po } from 'gettext-parser';

export interface Entry {
  message: string;
  /** Empty if there is none. */
  translation: string;
  files: string[];
  /** The translator's own comment, and flags such as `fuzzy`. */
  note?: string;
  flags?: string;
}

export const cataloguePath = (root: string, language: string): string =>
  join(root, 'src-shared', 'locales', `${language}.po`);

export function readCatalogue(path: string): Entry[] {
  if (!existsSync(path)) return [];
  const entries = Object.values(po.parse(readFileSync(path), { validation: true }).translations[''] ?? {});
  return entries
    .filter(({ msgid }) => msgid !== '')
    .map(({ msgid, msgstr, comments }) => ({
      message: msgid,
      translation: msgstr[0] ?? '',
      files: comments?.reference?.split(/\s+/) ?? [],
      note: comments?.translator,
      flags: comments?.flag,
    }));
}

export function catalogueText(language: string, entries: Entry[]): string {
  const headers = { 'Content-Type': 'text/plain; charset=UTF-8', Language: language, 'X-Message-Format': 'ICU' };
  const translations = entries.map(({ message, translation, files, note, flags }) => [
    message,
    { msgid: message, msgstr: [translation], comments: { reference: files.join(' '), translator: note, flag: flags } },
  ]);
  const table = { charset: 'utf-8', headers, translations: { '': Object.fromEntries(translations) } };
  return po.compile(table, { foldLength: 0 }).toString();
}

/** The source's messages, with the translations that a catalogue has for them. */
export function merged(messages: Map<string, string[]>, entries: Entry[]): Entry[] {
  const known = new Map(entries.map((entry) => [entry.message, entry]));
  return [...messages].map(([message, files]) => ({ message, translation: '', ...known.get(message), files }));
}

function placeholdersIn(elements: MessageFormatElement[]): string[] {
  return elements.flatMap((element) => {
    if (element.type === TYPE.literal || element.type === TYPE.pound) return [];
    if (element.type === TYPE.tag) return [`<${element.value}>`, ...placeholdersIn(element.children)];
    const branches = 'options' in element ? Object.values(element.options) : [];
    return [`{${element.value}}`, ...branches.flatMap(({ value }) => placeholdersIn(value))];
  });
}

const placeholdersOf = (message: string): string => [...new Set(placeholdersIn(parse(message)))].sort().join(' ');

export const isMissing = ({ translation, flags }: Entry): boolean => translation === '' || /fuzzy/.test(flags ?? '');

/** What is wrong with a translation, if anything. */
export function faultOf({ message, translation }: Entry): string | null {
  if (translation === '' || !/[{<]/.test(message + translation)) return null;
  const wanted = placeholdersOf(message);
  try {
    const given = placeholdersOf(translation);
    return given === wanted ? null : `It has ${given || 'no placeholders'}, and needs ${wanted || 'none'}.`;
  } catch (error) {
    return `It is not an ICU message (${error instanceof Error ? error.message : String(error)}).`;
  }
}
