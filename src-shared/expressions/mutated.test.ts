import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { expectClear, mutatedText, runs, withinLimits } from '../../src-main/testing/mutations';
import { compileExpression } from './compile';
import { toText } from './convert';
import { ExpressionError } from './expression-error';
import { FUNCTIONS } from './functions/catalogue';
import { scopeFor } from './testing/form';

const SAMPLES = [
  "if(${age} >= 18 and selected(${uses}, 'farm'), concat(${name}, ' ', ${age}), '')",
  'sum(${members}[${share} > 10]/share) + count(${members}) * -2 div (3 mod 2)',
  "regex(., '^[A-Z]{2,3}-(\\d{4}|x+)*$') or not(string-length(${name}) < 3)",
  "format-date(date(decimal-date-time(${born}) + 365.25 * 18), '%Y-%m-%d')",
  "round(pow(${age}, 0.5), 2) = number(substr(translate(${name}, 'abc', '123'), 0, 2))",
  "join(', ', ${members}/share | ../name)",
];
const PIECES = /\$\{\w+\}|[\w-]+\(?|[^]/g;

const scope = scopeFor(
  {
    answers: { age: 42, name: 'Sample', uses: ['farm'], born: '1984-03-27' },
    repeats: { members: [25, 75].map((share) => ({ answers: { share } })) },
  },
  { self: () => 'AB-1234' },
);

const evaluated = (source) => toText(compileExpression(source).evaluate(scope));

it('gives a mutated expression a result, or an error that says where', async () => {
  expect(SAMPLES.map(evaluated).slice(0, 2)).toEqual(['Sample 42', '96']);
  const outcomes = new Set();
  const words = [...FUNCTIONS.keys()].map((name) => `${name}(`);
  await fc.assert(
    fc.asyncProperty(mutatedText(SAMPLES, PIECES, words), (source) =>
      withinLimits(() => {
        try {
          outcomes.add(typeof evaluated(source));
        } catch (error) {
          expectClear(error, ExpressionError);
          expect(error.position).toBeLessThanOrEqual(source.length);
          outcomes.add('error');
        }
      }),
    ),
    runs(2000),
  );
  expect([...outcomes].toSorted()).toEqual(['error', 'string']);
});
