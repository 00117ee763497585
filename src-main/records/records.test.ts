import { sql } from 'drizzle-orm';
import { describe, expect, it } from 'vitest';
import { fieldEquals, liveRecordsOf } from '../store/field-index';
import { field, lookup, ORIGIN, TestRegistry } from '../testing/registry';

const fields = [
  field('name'),
  field('n', 'decimal'),
  field('kind', 'choice', { lookup: 'kinds' }),
  field('card', 'text', { unique: true }),
  field('quiet', 'text', { searchable: false }),
];
const lookups = [lookup('kinds', { code: '1', label: { en: 'Zebra', fr: 'Zèbre' } }, { code: '2', label: 'Ant' })];

async function registryOf(...rows) {
  const registry = new TestRegistry({ fields, lookups });
  const ids = [];
  for (const row of rows) ids.push((await registry.submit(typeof row === 'string' ? { name: row } : row)).id);
  return { registry, ids, ...registry.workspace, model: registry.model() };
}
const names = (rows) => rows.map((row) => row.values.name);

describe('search', () => {
  const PEOPLE = [
    'Aïcha Traoré',
    'Łukasz Straße',
    'Ελένη Παπάς',
    'Ёлкина',
    'مُحَمَّد أحمد',
    'सीता थापा',
    'सात',
    '王小明',
    'สมชาย',
    "Ng'ang'a",
    '0712 345 678',
    'Nguyễn Đức',
    'İpek',
    'KA/104',
  ];

  it.each([
    ['TRAORE aic', 0],
    ['lukasz strasse', 1],
    ['ελενη ΠΑΠΑΣ', 2],
    ['елк', 3],
    ['محمد احمد', 4],
    ['सी', 5],
    ['小明', 7],
    ['ชาย', 8],
    ['nganga', 9],
    ['ng’ang', 9],
    ['0712345', 10],
    ['३४५', 10],
    ['nguyen duc', 11],
    ['ipek', 12],
    ['ka/1', 13],
  ])('for %s finds just its record', async (search, index) => {
    const { registry } = await registryOf(...PEOPLE);
    expect(names(registry.list({ search }))).toEqual([PEOPLE[index]]);
  });

  it('takes operators as plain text', async () => {
    const { registry } = await registryOf('salt AND pepper', 'salt');
    expect(names(registry.list({ search: 'salt AND' }))).toEqual(['salt AND pepper']);
    for (const search of ['"', '*', 'NEAR(a b)', "'; DROP TABLE records; --", 'words:salt'])
      expect(registry.list({ search })).toEqual([]);
  });

  it('finds an option by its labels as they are now, and skips a field that is not searchable', async () => {
    const { registry } = await registryOf({ name: 'one', kind: '1', quiet: 'hush' });
    expect(registry.list({ search: 'zebre' })).toHaveLength(1);
    expect(registry.list({ search: 'hush' })).toEqual([]);
    registry.publish({ fields, lookups: [lookup('kinds', { code: '1', label: 'Horse' })] });
    expect([registry.list({ search: 'zebra' }).length, registry.list({ search: 'horse' }).length]).toEqual([0, 1]);
  });
});

it('sorts text as people read it, numbers by size and options by label, with empty values last', async () => {
  const { registry } = await registryOf(
    { name: 'plot 10', n: 10, kind: '1' },
    { name: 'Plot 9', n: -2.5, kind: '2' },
    { name: 'Émile' },
    { name: 'zoë', n: 9 },
  );
  const sorted = (key, descending = false) => names(registry.list({ sort: { field: key, descending } }));
  expect(sorted('name')).toEqual(['Émile', 'Plot 9', 'plot 10', 'zoë']);
  expect(sorted('n', true)).toEqual(['plot 10', 'zoë', 'Plot 9', 'Émile']);
  expect(sorted('kind').slice(0, 2)).toEqual(['Plot 9', 'plot 10']);
});

it('answers a unique look-up from its index', async () => {
  const { database, model } = await registryOf('x');
  const plan = database.all(
    sql`EXPLAIN QUERY PLAN SELECT id FROM records WHERE ${liveRecordsOf(model.num)} AND ${fieldEquals('card', 'a')}`,
  );
  expect(plan[0].detail).toMatch(/USING INDEX field_.*<expr>=\?/);
});

describe('the bin', () => {
  it('takes records out of the list and search, and gives them back', async () => {
    const { registry, bin, model, ids } = await registryOf('one', 'two', 'three');
    expect(await bin.delete(model, ids.slice(0, 2), ORIGIN)).toBe(2);
    expect([
      names(registry.list()),
      registry.list({ search: 'one' }),
      names(registry.list({ bin: true, search: 'one' })),
    ]).toEqual([['three'], [], ['one']]);
    expect(await bin.restore(model, ids, ORIGIN)).toBe(2);
    expect(registry.list()).toHaveLength(3);
  });

  it('restores nothing if a unique value has been taken since', async () => {
    const { registry, bin, model, ids } = await registryOf('free', { name: 'old', card: '7' });
    await bin.delete(model, ids, ORIGIN);
    await registry.submit({ name: 'new', card: '7' });
    await expect(bin.restore(model, ids, ORIGIN)).rejects.toThrow('Nothing was restored');
    expect(names(registry.list())).toEqual(['new']);
  });
});

describe('history', () => {
  it('tells who changed what and from where, and restores a version as a new change', async () => {
    const { registry, changes, runner, model, ids } = await registryOf({ name: 'first', n: 1 });
    const [id] = ids;
    await runner.submit(model, { name: 'second', n: null, card: 'c' }, { author: 'Importer', source: 'import' }, id);
    await registry.submit({ name: 'second' }, { id });
    const [changed, created, ...others] = registry.history(id);
    expect(others).toEqual([]);
    expect(changed).toMatchObject({ action: 'update', author: 'Importer', source: 'import', onThisDevice: true });
    expect(changed.fields).toEqual([
      { label: 'name', before: 'first', after: 'second' },
      { label: 'n', before: '1', after: '' },
      { label: 'card', before: '', after: 'c' },
    ]);
    const restored = await registry.restoreVersion(id, created.version);
    expect(restored.values).toEqual({ name: 'first', n: 1 });
    expect(changes.ofRecord(id).map(({ seq, parents }) => [seq, parents])).toEqual([
      [2, []],
      [3, [created.version]],
      [4, [changed.version]],
    ]);
  });

  it("does not restore a version that breaks today's rules", async () => {
    const { registry, runner, model, ids } = await registryOf({ card: 'old' });
    await registry.submit({ card: 'new' }, { id: ids[0] });
    await registry.submit({ card: 'old' });
    await expect(runner.restore(model, ids[0], { card: 'old' }, ORIGIN)).rejects.toMatchObject({ code: 'duplicate' });
  });
});
