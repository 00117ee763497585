import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compileExpression, ExpressionError } from './compile';
import { toAnswer, toBoolean, toNumber, toText } from './convert';
import { FUNCTIONS } from './functions/catalogue';
import { DEPTH_LIMIT, SOURCE_LIMIT } from './limits';
import type { Scope } from './scope';
import { compute, scopeFor } from './testing/form';

describe('a mistake is refused with its position', () => {
  it.each([
    [' ', 0, 'is empty'],
    ['1 +', 3, 'ends where a value'],
    ['1 ${a}', 2, 'Found “${a}” where an operator'],
    ['2 * (1 + 3', 4, 'no closing “)”'],
    ["${a} = 'x", 7, 'no closing quote'],
    ['1 + ${a', 4, 'no closing “}”'],
    ['${first name}', 0, 'not a field’s key'],
    ['$a', 0, 'Write a field as'],
    ['${last-saved#a}', 0, 'last saved'],
    ['${a} == 1', 5, 'Write “=”'],
    ['${a} AND ${b}', 5, 'lower case'],
    ['${a} / 2', 5, '“div”'],
    ['1 + selcted(., 1)', 4, 'Did you mean selected()?'],
    ['string_length(.)', 0, 'Did you mean string-length()?'],
    ['constructor()', 0, 'There is no function'],
    ['intersects(${a})', 0, 'does not have'],
    ['if(1, 2)', 0, 'takes 3 arguments, but has 2'],
    ['round()', 0, 'takes 1 or 2 arguments'],
    ['today(1)', 0, 'takes no arguments'],
    ['concat()', 0, 'at least 1 argument,'],
    ['weighted-checklist(1, 2, 3)', 0, 'a weight'],
    ['indexed-repeat(${a}, ${b}, 1, ${c})', 0, 'a row number'],
    ['jr:choice-name(., 1 + 1)', 18, 'names a field'],
    ["digest(., 'SHA-3')", 10, 'SHA-256'],
    ['position(../..)', 9, 'outer row'],
    ['.. = 1', 0, 'no value of its own'],
    ["1 + instance('a')/root", 4, 'reads the rows of a lookup'],
  ])('%s', (source, position, words) => {
    expect(() => compileExpression(source)).toThrow(
      expect.objectContaining({ name: 'ExpressionError', position, message: expect.stringContaining(words) }),
    );
  });
});

describe('limits', () => {
  const nested = (depth: number): string => `${'abs('.repeat(depth)}1${')'.repeat(depth)}`;

  it('allow the deepest and the longest expression', () => {
    expect(compute(nested(DEPTH_LIMIT))).toBe(1);
    expect(compute(`10${'+1'.repeat(SOURCE_LIMIT / 2 - 1)}`)).toBe(SOURCE_LIMIT / 2 + 9);
  });

  it('refuse anything beyond', () => {
    expect(() => compileExpression(nested(DEPTH_LIMIT + 1))).toThrow('at most 128 levels');
    expect(() => compileExpression(`${'-'.repeat(5000)}1`)).toThrow('at most 128 levels');
    expect(() => compileExpression('1'.repeat(SOURCE_LIMIT + 1))).toThrow('at most 20,000 characters');
  });
});

describe('an expression says what it reads', () => {
  const nothing = { references: [], columns: [], rowFields: [], lookups: [], usesSelf: false, usesPosition: false };
  const at = (name: string, position: number) => ({ name, position });

  it.each([
    ['${a} + ../b + current()/../c', { references: [at('a', 0), at('b', 7), at('c', 14)] }],
    ['region = ${region}', { columns: [at('region', 0)], references: [at('region', 9)] }],
    ["jr:choice-name('x', '${a}')", { references: [at('a', 21)] }],
    ['${m}[age > . + position()]/name', { references: [at('m', 0)], rowFields: [at('age', 5), at('name', 27)] }],
    ["pulldata('w', 'a', 'b', 1)", { lookups: [at('w', 9)] }],
    ['. > 1', { usesSelf: true }],
    ['string-length()', { usesSelf: true }],
    ['${m}[. = current()]', { references: [at('m', 0)], usesSelf: true }],
    ['position(..)', { usesPosition: true }],
    ['once(1)', {}],
  ])('%s', (source, reads) => expect(compileExpression(source)).toMatchObject({ ...nothing, ...reads, source }));

  it('and takes a bare name from the option', () => {
    expect(compute('region = ${region}', { region: 'N' }, { column: () => 'N' })).toBe(true);
  });
});

describe('any input gives a result or an ExpressionError', () => {
  const awkward = ['', '0000-01-01T00:00:00+23:00', '9999-12-31T23:59:59.9999-23:00', '9999-12-31', '23:59:59Z', '(['];
  const answer = fc.oneof(
    fc.constantFrom(null, true, false, ...awkward),
    fc.double(),
    fc.integer(),
    fc.string({ unit: 'binary' }),
    fc.array(fc.string()),
  );
  const scope = fc
    .tuple(answer, answer, fc.array(answer, { maxLength: 3 }))
    .map(([a, own, rows]) =>
      scopeFor({ answers: { a }, repeats: { m: rows.map((x) => ({ answers: { x } })) } }, { self: () => own }),
    );
  const leaf = fc.constantFrom('${a}', '${m}', '${x}', '.', 'x', '../a', '1', '0.5', "'%Y%a'", 'now()');
  const operator = fc.constantFrom('+', '-', '*', 'div', 'mod', '=', '!=', '<', '>=', 'and', 'or', '|');
  const { tree } = fc.letrec<{ tree: string }>((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.tuple(tie('tree'), operator, tie('tree')).map((parts) => `(${parts.join(' ')})`),
      tie('tree').map((test) => `\${m}[${test}]/x`),
      fc
        .constantFrom(...FUNCTIONS)
        .chain(([name, { min, max }]) =>
          fc.array(tie('tree'), { minLength: min, maxLength: Math.min(max, 5) }).map((args) => `${name}(${args})`),
        ),
    ),
  }));
  const scraps = fc.array(fc.oneof(leaf, operator, fc.constantFrom(...'()[]/,\'"${} ', '..', ...FUNCTIONS.keys())));

  function check(source: string, within: Scope): void {
    let expression;
    try {
      expression = compileExpression(source);
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      expect(error.position).toBeGreaterThanOrEqual(0);
      expect(error.position).toBeLessThanOrEqual(source.length);
      return;
    }
    const result = expression.evaluate(within);
    expect([toBoolean(result), toText(result), toNumber(result), toAnswer(result)]).not.toContain(undefined);
  }

  it.each([
    ['random text', fc.string({ unit: 'binary' })],
    ['scraps of syntax', scraps.map((parts) => parts.join(''))],
    ['well-formed expressions', tree],
  ])('%s', (_, source) => fc.assert(fc.property(source, scope, check), { seed: 20_240_327, numRuns: 5000 }));
});
