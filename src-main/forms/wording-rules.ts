import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { memo } from '../../src-shared/memo';
import { type Label, labelIn } from '../../src-shared/profile/label';
import { sectionsAround } from '../../src-shared/profile/profile';
import { escapeMarkup, plainText } from '../../src-shared/text/markup';
import type { EntityModel } from '../profiles/entity-model';
import type { NodeScope } from './expression-scope';
import type { Layer } from './slot';

type Texts = Record<string, string>;

/** A field's texts that quote answers or are formatted, in the language of the form. */
interface Wording {
  own: Texts;
  formatted: Texts;
  optionLabels: Texts;
  headings: Texts;
}

/** By the field's key. A section's heading goes with its first field. */
export const wordingOf = memo(({ entity, fields, context }: EntityModel): Map<string, Wording> => {
  const text = (label: Label | undefined): string => labelIn(label, context.language);
  const quoting = (entries: [string, Label | undefined][]): Texts =>
    Object.fromEntries(entries.flatMap(([name, label]) => (text(label).includes('${') ? [[name, text(label)]] : [])));
  const lookups = new Map<string, Texts>();
  const optionLabels = (field: Field): Texts => {
    const key = typeOf(field).choices?.lookup(field);
    if (key === undefined) return {};
    const texts = lookups.get(key) ?? quoting(context.options(key).options.map(({ code, label }) => [code, label]));
    lookups.set(key, texts);
    return texts;
  };
  const seen = new Set<string>();
  const wordings = new Map<string, Wording>();
  for (const field of fields.values()) {
    const { label, hint, requiredMessage } = field;
    const opened = sectionsAround(entity, field.section).filter(({ key }) => !seen.has(key));
    for (const { key } of opened) seen.add(key);
    const marked = { label: text(field.formattedLabel), hint: text(field.formattedHint) };
    const wording = {
      own: quoting(Object.entries({ label, hint, requiredMessage })),
      formatted: Object.fromEntries(
        (['label', 'hint'] as const).flatMap((name) =>
          marked[name] && plainText(marked[name]) === text(field[name]) ? [[name, marked[name]]] : [],
        ),
      ),
      optionLabels: optionLabels(field),
      headings: quoting(opened.map((section) => [section.key, section.label])),
    };
    if (Object.values(wording).some((texts) => Object.keys(texts).length > 0)) wordings.set(field.key, wording);
  }
  return wordings;
});

/** The same texts, with the answers that they quote. */
export function worded({ own, formatted, optionLabels, headings }: Wording, scope: NodeScope): Layer {
  const fill = (texts: Texts, escape?: (answer: string) => string): Texts | undefined => {
    const entries = Object.entries(texts).map(([name, text]) => [name, scope.filled(text, escape)]);
    return entries.length > 0 ? (Object.fromEntries(entries) as Texts) : undefined;
  };
  return {
    ...fill(own),
    formatted: fill(formatted, escapeMarkup),
    optionLabels: fill(optionLabels),
    headings: fill(headings),
  };
}
