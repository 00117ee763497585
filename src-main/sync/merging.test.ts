import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { exportRecords } from '../exports/export-records';
import { entityOf, field, ORIGIN, temporaryFolder } from '../testing/registry';
import { resolveConflict } from './conflicts/conflict-list';
import { fleet, meet } from './testing/fleet';

const PLAIN = { fields: [field('name'), field('age', 'integer'), field('note')] };
const valuesOf = ({ values }) => values.map(({ value }) => value).sort();

async function withRecord(definition = PLAIN, values: object = { name: 'Amina', age: 30 }, names = undefined) {
  const laptops = await fleet(definition, names);
  const { id } = await laptops[0].submit(values);
  await meet(...laptops);
  return [id, ...laptops] as const;
}

describe('edits of one record', () => {
  it('merge quietly where the fields differ, or the values agree', async () => {
    const [id, a, b] = await withRecord();
    await a.edit(id, { name: 'Amina Yusuf', note: 'Seen' });
    await b.edit(id, { age: 31, note: 'Seen' });
    await meet(a, b);
    expect(a.whole(id)).toEqual({ name: 'Amina Yusuf', age: 31, note: 'Seen' });
    expect(a.conflicts()).toEqual([]);
    expect(b.list({ search: 'yusuf' })).toHaveLength(1);
  });

  it('keep every value of one field until a supervisor decides, and the decision syncs', async () => {
    const [id, a, b, c] = await withRecord(PLAIN, undefined, ['Second', 'Third']);
    await a.edit(id, { age: 31 });
    await b.edit(id, { age: 32 });
    await c.edit(id, { age: null });
    await meet(a, b, c);
    const [conflict] = b.conflicts();
    expect(conflict).toMatchObject({ kind: 'field', record: id, field: 'age', label: 'age' });
    expect(valuesOf(conflict)).toEqual([31, 32, null]);
    expect(conflict.values.map(({ device }) => device)).toContain('Third');
    expect(b.whole(id).age ?? null).toBe(conflict.values[0].value);
    expect(a.history(id).flatMap(({ fields }) => fields.map(({ after }) => after))).toEqual(
      expect.arrayContaining(['31', '32', '']),
    );

    const officer = { ...ORIGIN, role: 'officer' } as const;
    await expect(resolveConflict(b.workspace, conflict.id, conflict.values[0].version, officer)).rejects.toThrow(
      'Access denied',
    );
    await b.resolve(conflict, 32);
    await meet(a, b, c);
    expect([c.whole(id).age, c.conflicts()]).toEqual([32, []]);
    expect(c.history(id)[0].fields).toEqual([
      { label: 'age', before: expect.stringMatching(/ or .* or /), after: '32' },
    ]);
  });

  it('leave a conflict open when someone edits the value that is shown', async () => {
    const [id, a, b] = await withRecord();
    await a.edit(id, { age: 31 });
    await b.edit(id, { age: 32 });
    await meet(a, b);
    const [{ values, id: seen }] = a.conflicts();
    await a.edit(id, { age: 40 });
    await b.edit(id, { note: 'Elsewhere' });
    await meet(a, b);
    expect(b.whole(id).age).toBe(40);
    expect(valuesOf(b.conflicts()[0])).toEqual([values[1].value, 40]);
    await expect(resolveConflict(b.workspace, seen, values[1].version, ORIGIN)).rejects.toThrow('have changed');
  });

  it('become a conflict again where two supervisors decide differently', async () => {
    const [id, a, b] = await withRecord();
    await a.edit(id, { age: 31 });
    await b.edit(id, { age: 32 });
    await meet(a, b);
    await a.resolve(a.conflicts()[0], 31);
    await b.resolve(b.conflicts()[0], 32);
    await meet(a, b);
    expect(valuesOf(a.conflicts()[0])).toEqual([31, 32]);
  });

  it.each(['kept', 'deleted'])('keep an edited record against a deletion, until it is %s', async (choice) => {
    const [id, a, b] = await withRecord();
    await a.delete([id]);
    await b.edit(id, { age: 31 });
    await meet(a, b);
    await b.edit(id, { note: 'Still undecided' });
    await meet(a, b);
    expect(a.list().map(({ values }) => values.age)).toEqual([31]);
    expect(a.conflicts()).toMatchObject([{ kind: 'deletion', values: [{ value: 'kept' }, { value: 'deleted' }] }]);
    await a.resolve(a.conflicts()[0], choice);
    await meet(a, b);
    expect([b.list().length, b.conflicts()]).toEqual([choice === 'kept' ? 1 : 0, []]);
  });

  it('keep both comments, and ask nobody about a computed field', async () => {
    const sides = [
      field('wide', 'integer'),
      field('long', 'integer'),
      field('area', 'integer', { compute: '${wide} * ${long}' }),
    ];
    const [id, a, b] = await withRecord(
      { fields: [field('name'), ...sides, field('talk', 'comments')] },
      { name: 'Plot', wide: 2, long: 2 },
    );
    await a.edit(id, { wide: 3, talk: [{ text: 'Wider' }] });
    await b.edit(id, { long: 5, talk: [{ text: 'Longer' }] });
    await meet(a, b);
    expect(
      a
        .whole(id)
        .talk.map(({ text }) => text)
        .sort(),
    ).toEqual(['Longer', 'Wider']);
    expect(a.conflicts()).toEqual([]);
    expect(a.toReview('outdated')).toEqual([['Plot', expect.stringContaining('→ 15')]]);
  });

  it('are one record where two laptops create the same id', async () => {
    const [a, b] = await fleet(PLAIN);
    const id = randomUUID();
    a.workspace.runner.adopt(a.model(), id, { name: 'Amina', age: 30 }, ORIGIN);
    b.workspace.runner.adopt(b.model(), id, { name: 'Amina', note: 'Phone' }, ORIGIN);
    await meet(a, b);
    expect([a.whole(id), a.conflicts()]).toEqual([{ name: 'Amina', age: 30, note: 'Phone' }, []]);
  });
});

it('exports the records oldest first, in one order on every laptop', async () => {
  const [a, b] = await fleet(PLAIN);
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  // The second laptop's clock is set back between its two records.
  for (const [laptop, name, day] of [
    [b, 'Two', 2],
    [b, 'Three', 0],
    [a, 'One', 1],
    [a, 'Four', 3],
  ] as const) {
    vi.setSystemTime(new Date(2026, 0, 10 + day));
    await laptop.submit({ name });
  }
  await meet(a, b);
  for (const laptop of [a, b]) {
    const path = join(temporaryFolder(), 'all.json');
    await exportRecords(laptop.workspace, laptop.model(), { format: 'json' }, path);
    expect(JSON.parse(readFileSync(path, 'utf8')).map(({ values }) => values.name)).toEqual([
      'One',
      'Two',
      'Three',
      'Four',
    ]);
  }
});

describe('child records', () => {
  const HOUSE = {
    fields: [field('name'), field('people', 'children', { entity: 'Member' })],
    entities: [entityOf('Member', [field('name'), field('age', 'integer')])],
  };
  const row = (name) => ({ id: null, values: { name } });
  const names = (laptop, id) => (laptop.whole(id).people ?? []).map(({ values }) => values.name);
  const household = () => withRecord(HOUSE, { name: 'Home', people: [row('Ada'), row('Bo')] });

  it('that are added and removed on two laptops merge quietly', async () => {
    const [id, a, b] = await household();
    const [ada, bo] = a.whole(id).people;
    await a.edit(id, { people: [ada, row('Cy')] });
    await b.edit(id, { people: [{ ...ada, values: { name: 'Ada', age: 9 } }, bo, row('Di')] });
    await meet(a, b);
    expect([names(a, id).sort(), a.whole(id).people[0].values.age, a.conflicts()]).toEqual([
      ['Ada', 'Cy', 'Di'],
      9,
      [],
    ]);
    expect(a.list({ search: 'di' })).toHaveLength(1);
  });

  it.each([
    ['kept', ['Ada', 'Bob']],
    ['deleted', ['Ada']],
  ])('stay when one is removed here and edited there, until it is %s', async (choice, left) => {
    const [id, a, b] = await household();
    const [ada, bo] = a.whole(id).people;
    await a.edit(id, { people: [ada] });
    await b.edit(id, { people: [ada, { ...bo, values: { name: 'Bob' } }] });
    await meet(a, b);
    expect(names(a, id)).toEqual(['Ada', 'Bob']);
    expect(a.conflicts()).toMatchObject([
      { kind: 'deletion', record: id, row: bo.id, title: 'Thing: Home › Member: Bob' },
    ]);
    await a.resolve(a.conflicts()[0], choice);
    await meet(a, b);
    expect([names(b, id), b.conflicts()]).toEqual([left, []]);
  });

  it('all stay when their parent is deleted here and one is edited there', async () => {
    const [id, a, b] = await household();
    const [ada, bo] = a.whole(id).people;
    await a.delete([id]);
    await b.edit(id, { people: [ada, { ...bo, values: { name: 'Bob' } }] });
    await meet(a, b);
    expect(a.list({}, 'Member')).toHaveLength(2);
    expect(a.conflicts()).toMatchObject([{ kind: 'deletion', row: null }]);
    await a.resolve(a.conflicts()[0], 'deleted');
    await meet(a, b);
    expect(b.list({}, 'Member')).toEqual([]);
    await b.restore([id]);
    await meet(a, b);
    expect(names(a, id)).toEqual(['Ada', 'Bob']);
  });
});

describe('what is only wrong after merging goes to Review', () => {
  it('a repeated unique value, on both records, until one is mended', async () => {
    const [a, b] = await fleet({ fields: [field('name'), field('card', 'text', { unique: true })] });
    const { id } = await a.submit({ name: 'Amina', card: 'X1' });
    await b.submit({ name: 'Baraka', card: 'x1' });
    await a.submit({ name: 'Chege', card: 'X2' });
    await meet(a, b);
    for (const each of [a, b])
      expect(
        each
          .toReview()
          .map(([title]) => title)
          .sort(),
      ).toEqual(['Amina', 'Baraka']);
    await a.edit(id, { card: 'X3' });
    await meet(a, b);
    expect(b.toReview()).toEqual([]);
  });

  it('a link to a deleted record', async () => {
    const [id, a, b] = await withRecord(
      { fields: [field('name'), field('heir', 'link', { entity: 'Thing' })] },
      { name: 'Amina' },
    );
    await a.delete([id]);
    await b.submit({ name: 'Baraka', heir: id });
    await meet(a, b);
    for (const each of [a, b]) expect(each.toReview()).toEqual([['Baraka', expect.stringContaining('is in the bin')]]);
  });

  it('a rule that two sound edits break together', async () => {
    const fields = [
      field('name'),
      field('from', 'integer'),
      field('to', 'integer', { constraints: [{ test: '. >= ${from}' }] }),
    ];
    const [id, a, b] = await withRecord({ fields }, { name: 'Lease', from: 1, to: 9 });
    await a.edit(id, { from: 6 });
    await b.edit(id, { to: 4 });
    await meet(a, b);
    for (const each of [a, b]) expect(each.toReview()).toHaveLength(1);
  });

  it('a record that was entered while a new rule was on its way, and none that its publisher knew', async () => {
    const [, a, b] = await withRecord(PLAIN, { name: 'Old' });
    a.publish({ fields: [field('name'), field('age', 'integer', { required: true }), field('note')] });
    await b.submit({ name: 'Meanwhile' });
    await meet(a, b);
    for (const each of [a, b]) expect(each.toReview().map(([title]) => title)).toEqual(['Meanwhile']);
  });

  it('overlapping parcels', async () => {
    const square = (x) => ({
      type: 'Polygon',
      coordinates: [
        [
          [x, 0],
          [x + 0.001, 0],
          [x + 0.001, 0.001],
          [x, 0.001],
          [x, 0],
        ],
      ],
    });
    const [a, b] = await fleet({
      fields: [field('name'), field('bounds', 'geometry', { shape: 'polygon', srid: 4326, overlap: 'forbid' })],
    });
    await a.submit({ name: 'West', bounds: square(30) });
    await b.submit({ name: 'East', bounds: square(30.0005) });
    await meet(a, b);
    for (const each of [a, b])
      expect(each.toReview().sort()).toEqual([
        ['East', expect.stringContaining('West')],
        ['West', expect.stringContaining('East')],
      ]);
  });
});
