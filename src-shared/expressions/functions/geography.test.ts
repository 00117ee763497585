import { expect, it } from 'vitest';
import { compileExpression } from '../compile';
import { compute, scopeFor } from '../testing/form';

const at = (x, y) => `SRID=21037;POINT (${257000 + x} ${9857000 + y})`;

it.each([
  ['distance(${a}, ${b})', 50],
  ['distance(${a}, ${b}, ${a})', 100],
  ['area(${none}) + distance(${none}) + area(${a})', 0],
  ["round(distance('0 0 0 0; 0 1 0 0'))", 111_319],
  ["round(enclosed-area('0 0 0 0; 0 0.001 0 0; 0.001 0 0 0;'))", 6155],
  ["area('somewhere')", null],
])('%s is %s', (source, expected) => {
  expect(compute(source, { a: at(0, 0), b: at(30, 40), none: null })).toBe(expected);
});

it('takes the points of rows for corners', () => {
  const corners = [at(0, 0), at(30, 0), at(30, 40)].map((corner) => ({ answers: { corner } }));
  const results = ['area(${corner})', 'distance(${corner})'].map((source) =>
    compileExpression(source).evaluate(scopeFor({ repeats: { corners } })),
  );
  expect(results).toEqual([600, 70]);
});
