import * as fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { entityOf, field, lookup, TestRegistry } from '../testing/registry';
import { distributionOf } from './distribution';
import { entriesOf } from './entries';
import { histogram } from './histogram';

const listed = (bars) => bars.map(({ label, count }) => `${label}: ${count}`);
const binned = (numbers) =>
  histogram(
    [...new Set(numbers)]
      .toSorted((a, b) => a - b)
      .map((value) => [value, numbers.filter((each) => each === value).length]),
    String,
  );

describe('a chart', () => {
  async function farms() {
    const registry = new TestRegistry({
      fields: [
        field('name'),
        field('crops', 'multi_choice', { lookup: 'crops' }),
        field('wet', 'yes_no'),
        field('price', 'currency', { currency: 'KES' }),
      ],
      lookups: [lookup('crops', 'A', 'B', 'C')],
    });
    for (const values of [
      { crops: ['C', 'A'], wet: true, price: 1000 },
      { crops: ['C'], wet: true, price: 1500.5 },
      { wet: false },
    ])
      await registry.submit(values);
    await registry.delete([(await registry.submit({ crops: ['B'] })).id]);
    return (key, query = {}) => distributionOf(registry.workspace, registry.model(), key, query);
  }

  test('counts each option in the lookup’s order, and follows the filter', async () => {
    const chart = await farms();
    const all = await chart('crops');
    expect(all).toMatchObject({ records: 3, empty: 1 });
    expect(listed(all.bars)).toEqual(['Option A: 1', 'Option B: 0', 'Option C: 2']);
    const filters = [{ field: 'crops', operator: 'any_of', value: ['A'] }];
    expect(listed((await chart('wet', { filters })).bars)).toEqual(['Yes: 1', 'No: 0']);
    await expect(chart('name')).rejects.toThrow('name is neither a choice nor a number.');
  });

  test('sums up a number', async () => {
    const { figures } = await (await farms())('price');
    expect(figures.map(({ label, text }) => `${label} ${text}`).join('; ')).toBe(
      'Lowest KES 1,000; Median KES 1,250.25; Mean KES 1,250.25; Highest KES 1,500.5; Total KES 2,500.5',
    );
  });
});

describe('a histogram', () => {
  test('gives small whole numbers a bar each, and others round ranges', () => {
    expect(listed(binned([1, 1, 3]))).toEqual(['1: 2', '2: 0', '3: 1']);
    expect(listed(binned([3, 19, 20, 87])).slice(0, 3)).toEqual(['0 to 9: 1', '10 to 19: 1', '20 to 29: 1']);
    expect(
      listed(binned([-0.1, 0.3, 0.7, 1]))
        .slice(0, 5)
        .join('; '),
    ).toBe('-0.1 to under 0: 1; 0 to under 0.1: 0; 0.1 to under 0.2: 0; 0.2 to under 0.3: 0; 0.3 to under 0.4: 1');
  });

  test('keeps a far outlier from squeezing the rest', () => {
    expect(listed(binned([1, 2, 2, 3, 3, 4, 99_999]))).toEqual(['1: 1', '2: 2', '3: 2', '4: 1', '5 or more: 1']);
  });

  test('holds every number once, in a few bars', async () => {
    const number = fc.oneof(
      fc.integer(),
      fc.integer({ min: 0, max: 30 }),
      fc.double({ min: -1e300, max: 1e300, noNaN: true }),
    );
    await fc.assert(
      fc.property(fc.array(number), (numbers) => {
        const bars = binned(numbers);
        expect(bars.reduce((sum, { count }) => sum + count, 0)).toBe(numbers.length);
        expect(bars.length).toBeLessThanOrEqual(22);
      }),
      { seed: 5, numRuns: 3000 },
    );
  });
});

test('entries count new records by local day and officer, and not edits or rows', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  const registry = new TestRegistry({
    fields: [field('name'), field('rows', 'children', { entity: 'Row' })],
    entities: [entityOf('Row', [field('a')])],
  });
  const { workspace } = registry;
  const enter = (at, author, source = 'form', id = undefined) => {
    vi.setSystemTime(new Date(at));
    return workspace.runner.submit(registry.model(), { name: at, rows: [{ a: 'x' }] }, { author, source }, id);
  };
  const entries = () => entriesOf(workspace, workspace.profiles.get('Test'), '2025-03-02');
  await enter('2025-03-01T23:59', 'A');
  const { id } = await enter('2025-03-02T00:00', 'A');
  expect(await entries()).toEqual([{ day: '2025-03-02', author: 'A', imported: false, count: 1 }]);
  await enter('2025-03-02T23:59', 'A');
  await enter('2025-03-03T08:00', 'B', 'import');
  await enter('2025-03-03T09:00', 'B', 'form', id);
  expect(await entries()).toEqual([
    { day: '2025-03-02', author: 'A', imported: false, count: 2 },
    { day: '2025-03-03', author: 'B', imported: true, count: 1 },
  ]);
});
