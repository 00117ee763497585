// The build makes the page's code call these functions. See build/messages/wrap.ts.
import { createElement, Fragment, type ReactNode } from 'react';
import { isolated } from '../../src-shared/language/direction';
import { localFigures, type Marks } from '../../src-shared/language/figures';
import type { Language, LanguageChoice, Locale } from '../../src-shared/language/languages';
import type { Translator } from '../../src-shared/language/translator';

/** It is set once, before the app's modules load, since many hold their texts in constants. */
export const speech: Locale & { choice: LanguageChoice; marks: Marks; translator?: Translator } = {
  choice: 'system',
  language: 'en',
  tag: 'en',
  marks: { decimal: '.', group: ',', beforePercent: '' },
};

export const text = (english: string): string => speech.translator?.text(english) ?? english;

export const apart = <T>(value: T): T | string => (typeof value === 'string' ? isolated(value) : value);

export const figures = (english: string): string => localFigures(english, speech.marks);

/** Digits are Latin in every locale, as those of stored values are. */
export const locale = (): string => `${speech.tag.split('-u-')[0]}-u-nu-latn-ca-gregory`;

export const translatedInto = (): Language | undefined => speech.translator && speech.language;

type Fill = (values: Record<string, unknown>, before?: string, after?: string) => ReactNode;

/** What fills a message in, or undefined if it has no translation. */
export function message(english: string): Fill | undefined {
  const { translator } = speech;
  if (!translator?.has(english)) return undefined;
  return (values, before = '', after = '') => {
    const shown = Object.entries(values).map(([name, value]) => [name, apart(value)]);
    const parts = translator.format(english, Object.fromEntries(shown)) as ReactNode[];
    const isText = parts.every((part) => typeof part === 'string');
    return isText ? before + parts.join('') + after : createElement(Fragment, null, before, ...parts, after);
  };
}
