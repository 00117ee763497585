import { readFileSync } from 'node:fs';
import { IntlMessageFormat } from 'intl-messageformat';
import { describe, expect, it } from 'vitest';
import { TRANSLATED } from '../../src-shared/language/languages';
import { patternsOf } from '../../src-shared/language/patterns';
import { Translator } from '../../src-shared/language/translator';
import { cataloguePath, faultOf, isMissing, merged, readCatalogue } from './catalogue';
import { comparedTexts } from './compared';
import { extractMessages, sourceFiles } from './extract';
import { parseTree } from './tree';

const messages = extractMessages('.');

describe.each(TRANSLATED)('the catalogue %s', (language) => {
  const entries = merged(messages, readCatalogue(cataloguePath('.', language)));

  it('keeps the placeholders of each message', () => {
    expect(entries.filter(faultOf).map((entry) => `${entry.translation}: ${faultOf(entry)}`)).toEqual([]);
  });

  it('translates each message (`npm run messages` lists what is missing)', () => {
    expect(entries.filter(isMissing).map(({ message }) => message)).toEqual([]);
  });
});

it.each([
  ['Add {label}', 'Ajouter {libellé}', 'It has {libellé}, and needs {label}.'],
  ['The {label}', "L'{label}", 'It has no placeholders, and needs {label}.'],
  ['<b>Now</b>', 'Maintenant', 'It has no placeholders, and needs <b>.'],
  [
    '{count, plural, one {# row} other {# rows}}',
    '{count, plural, one {# ligne}}',
    'It is not an ICU message (MISSING_OTHER_CLAUSE).',
  ],
  ['{count, plural, one {# row} other {# rows}}', 'Lignes : {count}', null],
])('judges the translation of %s as %s', (message, translation, fault) => {
  expect(faultOf({ message, translation, files: [] })).toBe(fault);
});

it('finds no message that the page also compares with: give such a thing an id, and its name beside that', () => {
  const isOfPage = (file: string) => /^src-(renderer|shared)\/(?!locales)/.test(file);
  // A dependant's kind is only ever shown.
  const files = sourceFiles('.').filter((file) => isOfPage(file) && !file.endsWith('design/dependants.ts'));
  const clashes = files.flatMap((file) =>
    comparedTexts(parseTree(file, readFileSync(file, 'utf8')))
      .filter((text) => messages.get(text)?.some(isOfPage))
      .map((text) => `${file}: ${text}`),
  );
  expect(clashes).toEqual([]);
});

it('recognises each message of the core, in each of its wordings, with its values', () => {
  const core = [...messages].filter(([, files]) => files.some((file) => !file.startsWith('src-renderer')));
  const catalogue = core.map(([message]) => [message, `⟦${message}⟧`, true]);
  const translator = new Translator(catalogue, { language: 'fr', tag: 'fr' });
  const missed = core.flatMap(([message]) =>
    patternsOf(message).flatMap(({ pieces, chosen }) => {
      const named = pieces.filter((piece) => typeof piece !== 'string');
      const values = Object.fromEntries(
        named.map(({ name, kind }, at) => [name, kind === 'figure' ? 7 : `Kisumu${at}`]),
      );
      const english = new IntlMessageFormat(message, 'en').format(
        new Proxy({ ...values, ...chosen }, { has: () => true }),
      );
      const shown = translator.fromCore(english);
      return shown.includes('⟦') && shown.replace(/[⟦⟧]/g, '').replaceAll('\u00a0:', ':') === english
        ? []
        : [`${english} → ${shown}`];
    }),
  );
  expect(missed).toEqual([]);
});
