import { expect, it } from 'vitest';
import { compileExpression } from '../compile';
import { compute } from '../testing/form';

it.each([
  ['[0-9]{3}', '123', '1234'],
  ['a|b', 'b', 'ab'],
  ['^\\d+$', '12', ''],
  ['\\p{Alpha}[\\p{Digit}_]\\P{Upper}', 'a_b', 'é_b'],
  ['\\p{IsLatin}\\p{IsL}', 'éж', 'жж'],
  ['[\\u0600-\\u06FF]+', 'أرض', 'land'],
  ['\\uD83A\\uDD00', '𞤀', 'a'],
  ['\\\\u0041', '\\u0041', 'A'],
  ['\\Q\\h[\\E', '\\h[', ' '],
  ['\\h\\H\\s\\v', '\u00a0a\v\n', '  \v\n'],
  ['[\\w\\s-]+', 'a b-c', 'a.b'],
  ['\\0101\\cI\\e\\é', 'A\t\x1bé', 'A'],
  ['[a-c[x-z]]+', 'ay', 'a['],
  ['[a[-z]]', '-', 'm'],
  ['(?iu)é', 'É', 'e'],
])('the Java pattern %s matches all of %j, but not %j', (pattern, good, bad) => {
  expect(compute(`regex(\${text}, '${pattern}')`, { text: good })).toBe(true);
  expect(compute(`regex(\${text}, '${pattern}')`, { text: bad })).toBe(false);
});

it.each([
  ['ab(?=c)', 2, 'look-arounds'],
  ['(a)\\1', 3, 'back-references'],
  ['a++', 1, 'possessive'],
  ['[a-z&&[^b]]', 4, '“&&” inside a set'],
  ['(a', 0, 'missing closing )'],
  ['a{1000}'.repeat(30), 0, 'repeats too much'],
])('the pattern %s is refused at its fault', (pattern, offset, words) => {
  expect(() => compileExpression(`regex(., '${pattern}')`)).toThrow(
    expect.objectContaining({ position: 10 + offset, message: expect.stringContaining(words) }),
  );
});

it('a bad pattern from an answer matches nothing', () => {
  expect(compute("regex('(', ${pattern})", { pattern: '(' })).toBe(false);
  expect(compute("regex('(', ${pattern})", { pattern: '\\(' })).toBe(true);
});

it('a pattern that would hang a backtracking engine finishes', () => {
  expect(compute("regex(${text}, '(a+)+')", { text: `${'a'.repeat(50_000)}!` })).toBe(false);
});
