import { type Label, labelIn } from '../../../src-shared/profile/label';
import type { Profile } from '../../../src-shared/profile/profile';
import { plainText } from '../../../src-shared/text/markup';

/** A sheet's row, by column. A label stands for one cell in each language. */
export type Row = Record<string, Label | undefined>;

export const TRANSLATED = ['label', 'hint', 'guidance_hint', 'required_message', 'constraint_message'];

export const mapLabel = (label: Label, change: (text: string, tag: string) => string): Label =>
  typeof label === 'string'
    ? change(label, '')
    : Object.fromEntries(Object.entries(label).map(([tag, text]) => [tag, change(text, tag)]));

/** Several texts as one, in every language that any of them has. */
export function joinLabels(labels: Label[]): Label | undefined {
  const tags = [...new Set(labels.flatMap((label) => (typeof label === 'string' ? [] : Object.keys(label))))];
  const joined = (tag: string): string => [...new Set(labels.map((label) => labelIn(label, tag)))].join(' ');
  if (labels.length === 0) return undefined;
  return tags.length === 0 ? joined('') : Object.fromEntries(tags.map((tag) => [tag, joined(tag)]));
}

/** A phone reads labels as Markdown, so text that would turn into formatting is escaped. */
export function asMarkdown(label: Label, formatted?: Label): Label {
  return mapLabel(label, (text, tag) => {
    const written = labelIn(formatted, tag);
    if (plainText(written) === text) return written;
    if (plainText(text) === text.trim() && !text.startsWith('#')) return text;
    return text.replace(
      /\$\{[^{}]*\}|[\\*_#<&]/g,
      (mark) => ({ '<': '&lt;', '&': '&amp;' })[mark] ?? (mark.length > 1 ? mark : `\\${mark}`),
    );
  });
}

/** Each language with its name in a header, the default first. It is empty where no text is translated. */
export function languagesIn(rows: Row[], { languages = [], languageNames = {} }: Profile): Map<string, string> {
  const used = new Set(
    rows.flatMap((row) =>
      TRANSLATED.flatMap((column) => (typeof row[column] === 'object' ? Object.keys(row[column]) : [])),
    ),
  );
  const names = new Intl.DisplayNames(['en'], { type: 'language', languageDisplay: 'standard' });
  const headerOf = (tag: string): string => {
    if (tag === 'und') return 'default';
    const own = Object.hasOwn(languageNames, tag) ? languageNames[tag] : undefined;
    // The brackets are for the tag, and two colons part a header.
    return own?.replace(/:+/g, ' ') ?? `${names.of(tag)?.replace(/[()]/g, '')} (${tag})`;
  };
  return new Map(
    [...new Set([...languages.filter((tag) => used.has(tag)), ...used])].map((tag) => [tag, headerOf(tag)]),
  );
}
