import { z } from 'zod';

export const languageSchema = z
  .string()
  .regex(/^[a-z]{2,3}(-[A-Za-z0-9]{2,8})*$/, 'Use a language tag such as "en" or "pt-BR"');

export const labelSchema = z
  .union(
    [
      z.string().min(1),
      z
        .record(languageSchema, z.string().min(1))
        .refine((texts) => Object.keys(texts).length > 0, 'Give the text in at least one language'),
    ],
    'Give a text, or texts by language such as { "en": "Name", "fr": "Nom" }',
  )
  .meta({ id: 'label', description: 'One text, or a text for each language tag.' });

export type Label = z.infer<typeof labelSchema>;

/** The text in `language`, else in its base language (`pt` for `pt-BR`), else in the first language given. */
export function labelIn(label: Label | undefined, language: string): string {
  if (typeof label !== 'object') return label ?? '';
  return label[language] ?? label[language.replace(/-.*/, '')] ?? Object.values(label)[0] ?? '';
}

/** For where no record is at hand, as in a column's header: an answer that the label quotes shows as `[child name]`. */
export function captionIn(label: Label | undefined, language: string): string {
  return labelIn(label, language).replace(
    /\$\{([\p{L}\p{N}_.-]+)\}/gu,
    (_quote, key: string) => `[${key.replaceAll('_', ' ')}]`,
  );
}

export function textsOf(label: Label): string[] {
  return typeof label === 'string' ? [label] : Object.values(label);
}
