import { transformSync } from 'esbuild';
import { createElement, Fragment } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { afterEach, expect, it } from 'vitest';
import * as words from '../../src-renderer/language/words';
import { marksOf } from '../../src-shared/language/figures';
import { Translator } from '../../src-shared/language/translator';
import { counted, quoted } from '../../src-shared/text/wording';
import { wrapMessages } from './wrap';

const wrapped = (expression: string) => wrapMessages('src-renderer/any.tsx', `result = ${expression}`);
const english = { ...words.speech, translator: undefined };
afterEach(() => void Object.assign(words.speech, english));

/** What the page shows for an expression, with these translations. */
function shown(expression: string, values: object, translations?: Record<string, string>) {
  if (translations) {
    const locale = { language: 'fr', tag: 'fr' };
    const catalogue = Object.entries(translations).map((pair) => [...pair, false]);
    Object.assign(words.speech, locale, { marks: marksOf('fr'), translator: new Translator(catalogue, locale) });
  }
  const { code } = transformSync(wrapped(expression).code, { loader: 'tsx' });
  const scope = { React: { createElement, Fragment }, $words: words, counted, quoted, ...values };
  // oxlint-disable-next-line no-new-func
  const run = new Function(...Object.keys(scope), `let result; ${code}; return result`);
  return renderToStaticMarkup(run(...Object.values(scope)));
}

it.each([
  ['<Button title="Save it" variant="light" className="a b">Save</Button>', ['Save it', 'Save']],
  ['<p><Icon /> Go\n to <b>{field.label}</b> now.</p>', ['Go to <b>{label}</b> now.']],
  ['`Deleted ${counted(ids.length, "record")}.`', ['Deleted {count, plural, one {# record} other {# records}}.']],
  ['`${quoted(name)} is ${old ? "retired" : "new"}.`', ['“{name}” is {ifOld, select, yes {retired} other {new}}.']],
  ["`Write {braces} and it's <fine>.`", ["Write '{'braces'}' and it's '<'fine>."]],
  ['{ value: "east first", label: "east" }', ['east']],
  ['event.key === "Delete" || ["Home", "End"].includes(event.key) || event.code.replace("Key", "")', []],
  ['[`SELECT key FROM profiles`, "1px solid var(--line)", "ArrowDown", /* English */ "Not this one"]', []],
])('finds the messages in %s', (expression, messages) => {
  expect(wrapped(expression).messages).toEqual(messages);
});

it('gives the English as it was written, where there is no translation', () => {
  const expression = '<p>Moved <b>{counted(count, "record")}</b>{owner ? ` of ${owner.name}` : ""}.</p>';
  expect(shown(expression, { count: 1200, owner: null })).toBe('<p>Moved <b>1,200 records</b>.</p>');
  expect(shown(expression, { count: 1, owner: { name: 'Ann' } }, {})).toBe('<p>Moved <b>1 record</b> of Ann.</p>');
});

it('fills a translation in, by its own plural rule, and computes no value of a branch that is not taken', () => {
  const expression = '<p>Moved <b>{counted(count, "record")}</b>{owner ? ` of ${owner.name}` : ""}.</p>';
  const french = {
    [wrapped(expression).messages[0]]:
      '<b>{count, plural, one {# fiche} other {# fiches}}</b>{ifOwner, select, yes { de {name}} other {}} en route.',
  };
  expect(shown(expression, { count: 0, owner: null }, french)).toBe('<p><b>0 fiche</b> en route.</p>');
  expect(shown(expression, { count: 1200, owner: { name: '<i>{count}' } }, french)).toBe(
    '<p><b>1\u202f200 fiches</b> de &lt;i&gt;{count} en route.</p>',
  );
});

it("leaves a user's text alone where it equals a message", () => {
  expect(shown('<p>Save {label}</p>', { label: 'Save' }, { Save: 'Garder', 'Save {label}': 'Garder {label}' })).toBe(
    '<p>Garder Save</p>',
  );
});

it('sets a right-to-left value apart, in English too', () => {
  expect(shown('`Delete ${name}, 2 rows`', { name: 'قطعة' })).toBe('Delete \u2068قطعة\u2069, 2 rows');
});

it("formats numbers for the page's locale", () => {
  expect(shown('[size.toLocaleString(), size.toLocaleString("en")].join("|")', { size: 1.5 }, {})).toBe('1,5|1,5');
});
