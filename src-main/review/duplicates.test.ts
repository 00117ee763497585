import { expect, test } from 'vitest';
import { field, lookup, TestRegistry } from '../testing/registry';
import { Candidates } from './candidates';
import { compareRecords } from './comparison';
import { distinguish } from './duplicates';
import { check, waiting } from './testing/reviewing';

const people = () =>
  new TestRegistry({
    fields: [
      field('first'),
      field('last'),
      field('card', 'text', { unique: true }),
      field('born', 'date'),
      field('phone', 'phone'),
      field('sex', 'choice', { lookup: 'sexes' }),
      field('pin', 'secret'),
    ],
    lookups: [lookup('sexes', 'F', 'M')],
  });

const AICHA = { first: 'Aïcha', last: 'Traoré', card: '100', born: '1980-10-16', phone: '+254 700 123 456', sex: 'F' };

async function reasonFor(registry, ...records) {
  for (const values of records) await registry.submit(values);
  await check(registry);
  return (await waiting(registry, 'duplicate'))[0]?.problems[0].message;
}

test.each([
  [{ first: 'AICHA', last: 'traore', card: null }, 'The same: first, last, born, phone, sex.'],
  [
    { first: 'Traoré', last: 'Aïcha', phone: '0700123456' },
    'The same: first, last, born, phone, sex. Different: card.',
  ],
  [{ last: 'Troare' }, 'Nearly the same: first, last. The same: born, phone, sex. Different: card.'],
  [{ first: 'Haicha', card: null, born: null }, 'Nearly the same: first, last. The same: phone, sex.'],
  [{ card: null, born: null, phone: null }, 'The same: first, last, sex.'],
])('a second entry with %j is found', async (change, reason) => {
  expect(await reasonFor(people(), AICHA, { ...AICHA, card: '101', ...change })).toBe(reason);
});

test.each([
  ['a twin', { first: 'Mariam' }],
  ['a namesake', { born: '1999-01-02', phone: '+254 711 000 111' }],
  ['a namesake in the household', { born: '2005-01-02' }],
  ['a near name with nothing telling', { last: 'Traora', card: null, born: null, phone: null }],
])('%s is not', async (_who, change) => {
  expect(await reasonFor(people(), AICHA, { ...AICHA, card: '101', ...change })).toBeUndefined();
});

test('numbers in a name are never a slip', async () => {
  const plot = (first) => ({ first, born: '2020-01-01' });
  expect(await reasonFor(people(), plot('Plot 1012'), plot('Plot 1013'))).toBeUndefined();
});

test('records with no name must be the same in all but their codes, and in more than choices', async () => {
  const harvests = () =>
    new TestRegistry({
      fields: [
        field('ref', 'code', { parts: [{ kind: 'serial' }] }),
        field('day', 'date'),
        field('kg', 'decimal'),
        field('bags', 'integer'),
      ],
    });
  const harvest = { day: '2024-05-01', kg: 80.5, bags: 2 };
  expect(await reasonFor(harvests(), harvest, harvest)).toBe('The same: day, kg, bags.');
  expect(await reasonFor(harvests(), harvest, { ...harvest, bags: 3 })).toBeUndefined();
  expect(await reasonFor(harvests(), { ...harvest, kg: null }, { ...harvest, kg: null })).toBeUndefined();
});

test('copies point at the first, and a pair is renewed when either changes', async () => {
  const registry = people();
  const ids = [];
  for (let copy = 0; copy < 3; copy += 1) ids.push((await registry.submit({ ...AICHA, card: null })).id);
  const pairs = async () =>
    (await waiting(registry, 'duplicate')).map(({ id, other }) => [id, other.id].map((each) => ids.indexOf(each)));
  await check(registry);
  expect(await pairs()).toEqual([
    [1, 0],
    [2, 0],
  ]);
  await registry.submit({ card: '7' }, { id: ids[0] });
  await registry.submit({ first: 'Mariam' }, { id: ids[1] });
  expect(await pairs()).toEqual([[2, 0]]);
  await registry.delete([ids[0]]);
  expect(await pairs()).toEqual([]);
});

test('that two are different is remembered, and can be taken back', async () => {
  const registry = people();
  const earlier = await registry.submit({ ...AICHA, pin: 'hush' });
  const later = await registry.submit({ ...AICHA, card: '101' });
  await check(registry);
  const { fields, records } = compareRecords(registry.workspace, registry.model(), [earlier.id, later.id]);
  expect(fields.map(({ label, differs }) => (differs ? `${label}!` : label)).join()).toBe(
    'first,last,card!,born,phone,sex',
  );
  expect(records[0].entered.by).toBe('Tester');

  distinguish(registry.workspace, registry.model(), [later.id, earlier.id], 'Supervisor');
  expect(await waiting(registry, 'duplicate')).toEqual([]);
  await registry.restart();
  expect((await check(registry)).duplicate).toBe(0);
  distinguish(registry.workspace, registry.model(), [later.id, earlier.id], null);
  expect(await waiting(registry, 'duplicate')).toMatchObject([{ id: later.id, other: { id: earlier.id } }]);
});

test('however many records share a key, each meets at most nine', () => {
  const candidates = new Candidates(people().workspace.database);
  for (let place = 1; place <= 20_000; place += 1) candidates.add(place, [7, 7]);
  const meetings = [...candidates.meetings()];
  expect(meetings).toHaveLength(19_999);
  expect(meetings.at(-1).earlier).toEqual([1, ...Array.from({ length: 8 }, (_place, index) => 19_992 + index)]);
});
