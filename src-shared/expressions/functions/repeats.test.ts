import { describe, expect, it } from 'vitest';
import { compileExpression } from '../compile';
import { toAnswer, toText } from '../convert';
import { Rows, type Scope } from '../scope';
import { type Cases, type Filled, scopeFor } from '../testing/form';

const plots = (...areas: number[]): Filled['repeats'] => ({ plots: areas.map((area) => ({ answers: { area } })) });

const household = scopeFor({
  answers: { adult_age: 18, pick: 2 },
  repeats: {
    members: [
      { answers: { name: 'Amina', age: 40, income: 100, owner: false }, repeats: plots(1, 2) },
      { answers: { name: 'Baraka', age: 18, income: null, owner: true }, repeats: plots(30, 40) },
      { answers: { name: 'Chiku', age: 7, income: -5, owner: false }, repeats: plots() },
    ],
    visits: [],
  },
});

const run = (source: string, scope: Scope) => toAnswer(compileExpression(source).evaluate(scope));

describe('from the parent record', () => {
  it.each<Cases[number]>([
    ['count(${members})', 3],
    ['count(${income})', 3],
    ['count-non-empty(${income})', 2],
    ['sum(${income})', 95],
    ['sum(${area})', 73],
    ['sum(${age} | ${pick})', 67],
    ['min(${age})', 7],
    ['max(${age}, 50)', 50],
    ["join(', ', ${name})", 'Amina, Baraka, Chiku'],
    ['concat(${age})', '40187'],
    ['checklist(1, 1, ${owner})', true],
    ['weighted-checklist(18, 18, ${owner}, ${age})', true],
    ['${name}', 'Amina'],
    ['count(${visits}) + sum(${visits})', 0],
    ['max(${visits})', null],
    ['count(${members}[age >= 18])', 2],
    ['count(${members}[${age} >= ${adult_age}])', 2],
    ['count(${members}[age > 10][owner])', 1],
    ['count(${members}[income])', 2],
    ['sum(${income}[. > 0])', 100],
    ['sum(${income}[../age < 18])', -5],
    ['${members}[position() = 1]/name', 'Amina'],
    ['${members}[${pick}]/name', 'Baraka'],
    ['${members}[last()]/name', 'Chiku'],
    ['${members}[age < 40][position() = 1]/name', 'Baraka'],
    ['${name}[position(..) = 3]', 'Chiku'],
    ['${age}[. = max(${age})]/../name', 'Amina'],
    ['count(${age}[. = max(${age})])', 1],
    ['${members}[sum(plots/area) > 10]/name', 'Baraka'],
    ['sum(/data/members[2]/plots[area > 30]/area)', 40],
    ["position(${members}[name = 'Chiku'])", 3],
    ['boolean(${members}[age < 10])', true],
    ['boolean(${members}[age > 90])', false],
    ['boolean(${members}[1]/owner)', false],
    ['indexed-repeat(${name}, ${members}, ${pick})', 'Baraka'],
    ['indexed-repeat(${area}, ${members}, 2, ${plots}, 1)', 30],
    ['indexed-repeat(${name}, ${members}, 0)', null],
    ['indexed-repeat(${name}, ${members}, 4)', null],
    ['sum(randomize(${age}))', 65],
  ])('%s gives %j', (source, expected) => expect(run(source, household)).toEqual(expected));
});

describe('from inside the second row', () => {
  const members = household.field('members');
  const row = (members instanceof Rows && members.rows[1]?.scope) || household;

  it.each<Cases[number]>([
    ['position(..)', 2],
    ['../name', 'Baraka'],
    ['sum(${area})', 70],
    ['indexed-repeat(${name}, ${members}, position(..) - 1)', 'Amina'],
    ['count(${members}[age > ${age}])', 1],
    ['count(${members}[age > current()/../age])', 1],
    ['sum(${members}[position() <= position(current()/..)]/age)', 58],
  ])('%s gives %j', (source, expected) => expect(run(source, row)).toEqual(expected));
});

describe('with many rows', () => {
  const many = scopeFor({ repeats: { rows: Array.from({ length: 3000 }, (_, n) => ({ answers: { n } })) } });

  it('filters them in one pass', () => expect(run('count(${rows}[${n} >= 1000])', many)).toBe(2000));

  it('shuffles the same way for the same seed', () => {
    const order = (seed: number) => toText(run(`join(' ', randomize(\${n}, ${seed}))`, many));
    expect(order(7)).toBe(order(7));
    expect(order(7)).not.toBe(order(8));
    expect(new Set(order(7).split(' ')).size).toBe(3000);
  });

  it.each(['count(${rows}[count(${rows}[count(${rows}) > 0]) > 0])', "join(join(join('-', ${n}), ${n}), ${n})"])(
    'gives up on %s rather than stall',
    (source) => expect(run(source, many)).toBeNull(),
  );
});
