import { expect, it } from 'vitest';
import { PAGES, pageText, rowsUnder } from '../../src-main/testing/manual';
import { compileExpression } from './compile';
import { toAnswer } from './convert';
import { scopeFor } from './testing/form';

const RECORD = {
  answers: { age: 34, dob: '1990-01-15', phone: '0712345678', utilities: ['water', 'power'], income: null },
  repeats: { members: [{ answers: { name: 'Asha', years: 40 } }, { answers: { name: 'Juma', years: 9 } }] },
};

it.each(rowsUnder('expressions', 'Examples'))('gives what the docs say for %s', (source, result) => {
  expect(toAnswer(compileExpression(source.slice(1, -1)).evaluate(scopeFor(RECORD)))).toEqual(
    result === 'Empty' ? null : JSON.parse(result.slice(1, -1)),
  );
});

it('compiles every expression that the docs quote', () => {
  const quoted = PAGES.flatMap((page) =>
    [
      ...pageText(page)
        .replace(/^```[^]*?^```/gm, '')
        .matchAll(/`([^`\n]*)`/g),
    ].map(([, code]) => code),
  ).filter((code) => /\$\{\w+\}/.test(code) && /[([=<>+*]/.test(code));
  expect(quoted.length).toBeGreaterThan(20);
  for (const source of quoted) expect(() => compileExpression(source), source).not.toThrow();
});
