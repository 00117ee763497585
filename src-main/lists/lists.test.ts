import { randomUUID } from 'node:crypto';
import { readdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readCondition } from '../data/conditions';
import { inTransaction } from '../store/database';
import { entityOf, field, lookup, ORIGIN, TestRegistry } from '../testing/registry';
import { buildColumn } from './build-column';
import { LAG } from './column';
import { Lists, LONG_LIST } from './lists';

const fields = [
  field('name'),
  field('amount', 'decimal'),
  field('seen', 'date_time'),
  field('kind', 'choice', { lookup: 'kinds' }),
  field('labels', 'tags'),
  field('owner', 'link', { entity: 'Person' }),
];
const definition = {
  fields,
  lookups: [lookup('kinds', { code: '1', label: 'Zebra' }, { code: '2', label: 'Ant' }, { code: '3', label: 'ant' })],
  entities: [entityOf('Person', [field('name')])],
};
const WORDS = ['Plot ', 'plot ', 'Émile', 'ka', 'ﬀ', '王', '😀', '\uE000', 'Ka/'];

/** A long list of invented records, with the columns made on this thread. */
class LongList {
  registry = new TestRegistry(definition);
  made = [];
  seed = 1;
  lists = this.open();
  people = this.write(150, () => ({ name: `Person ${this.below(1000)}` }), 'Person');
  ids = this.write(LONG_LIST + 200);

  open(make = (column) => buildColumn(this.registry.workspace, column)) {
    return new Lists(this.registry.workspace, {
      make: async (column) => (this.made.push(column.key), make(column)),
      stop: async () => {},
    });
  }

  below(limit) {
    return (this.seed = (this.seed * 48_271) % 2_147_483_647) % limit;
  }

  values() {
    const all = {
      name: `${WORDS[this.below(WORDS.length)]}${this.below(300)}`,
      amount: this.below(20) === 0 ? `1234567890123456789${this.below(10)}` : (this.below(2000) - 500) / 4,
      seen: `2024-03-${10 + this.below(15)}T${10 + this.below(14)}:${10 + this.below(50)}:00${['Z', '+13:00', '-11:00'][this.below(3)]}`,
      kind: String(1 + this.below(3)),
      labels: [`t${this.below(200)}`, `u${this.below(5)}`],
      owner: this.people[this.below(this.people.length)],
    };
    return Object.fromEntries(Object.entries(all).filter(() => this.below(8) > 0));
  }

  write(count, values = () => this.values(), entity = 'Thing', idOf = randomUUID) {
    const { database, records } = this.registry.workspace;
    const model = this.registry.model(entity);
    return inTransaction(database, () =>
      Array.from({ length: count }, () => records.put(model, idOf(), values(), null, ORIGIN).id),
    );
  }

  /** Changes, adds, bins and restores records. */
  stir(count) {
    const { database, records } = this.registry.workspace;
    const any = () => this.ids[this.below(this.ids.length)];
    this.write(count, undefined, 'Thing', any);
    this.ids.push(...this.write(count));
    inTransaction(database, () => {
      for (let step = 0; step < 2 * count; step += 1)
        records.setDeleted(this.registry.model(), any(), step % 4 > 0, ORIGIN);
    });
  }

  /** SQLite, reading every record, says what is right. */
  async expectAsSqlite(query) {
    const model = this.registry.model();
    const expected = this.registry.workspace.list.ids(model, query);
    const name = JSON.stringify(query);
    expect((await this.lists.ids(model, query)).join(), name).toBe(expected.join());
    for (const offset of [7, Math.max(0, expected.length - 12), expected.length + 1]) {
      const { rows, total } = await this.lists.page(model, query, offset, 20);
      expect([rows.map(({ id }) => id), total], name).toEqual([expected.slice(offset, offset + 20), expected.length]);
    }
    return expected.length;
  }
}

const sorted = (key, descending = false) => ({ sort: { field: key, descending } });
const filtered = (key, operator, value = undefined, to = undefined) => ({
  filters: [{ field: key, operator, value, to }],
});

it('gives what SQLite gives for every order, filter and search, before and after changes', async () => {
  const list = new LongList();
  const rest = (...given) => ({
    conditions: given.map(([name, text]) => readCondition(list.registry.model(), name, text)),
  });
  const queries = [
    {},
    ...['@created', '@changed', ...fields.map(({ key }) => key)].flatMap((key) => [sorted(key), sorted(key, true)]),
    filtered('name', 'contains', 'EMILE1'),
    filtered('name', 'contains', '王'),
    filtered('name', 'equals', 'PLOT 12'),
    filtered('name', 'contains', ''),
    filtered('name', 'is_empty'),
    filtered('amount', 'not_empty'),
    filtered('amount', 'equals', '12345678901234567893'),
    filtered('amount', 'between', -20, 100.25),
    filtered('amount', 'between', null, 3),
    filtered('amount', 'at_least', 300),
    filtered('amount', 'at_most', 0),
    filtered('seen', 'equals', '2024-03-15'),
    filtered('seen', 'between', '2024-03-12', '2024-03-22'),
    filtered('kind', 'any_of', ['1', '3']),
    filtered('labels', 'equals', 't1'),
    filtered('labels', 'contains', 't1'),
    filtered('owner', 'any_of', list.people.slice(3, 6)),
    rest(['amount__gt', '10'], ['amount__lt', '50']),
    rest(['seen__gte', '2024-03-15T12:00Z'], ['name__isnull', 'false'], ['kind__ne', '2']),
    rest(['seen__lt', '2024-03-15']),
    { search: 'plot', ...filtered('amount', 'at_least', 5), ...sorted('name', true) },
    { search: 'ka/12', ...sorted('amount') },
  ];
  for (const query of queries) expect(await list.expectAsSqlite(query), JSON.stringify(query)).toBeGreaterThan(0);
  const made = list.made.length;
  list.stir(60);
  for (const query of [...queries, { bin: true }, { bin: true, ...sorted('name') }]) await list.expectAsSqlite(query);
  list.stir(20);
  for (const query of [{}, sorted('name'), filtered('kind', 'any_of', ['2'])]) await list.expectAsSqlite(query);
  const [model, { list: sqlite }] = [list.registry.model(), list.registry.workspace];
  expect([list.lists.count(model), list.lists.count(model, true)]).toEqual([
    sqlite.count(model, {}),
    sqlite.count(model, { bin: true }),
  ]);
  // All of it came from one file for each column.
  expect([new Set(list.made).size, list.made.length]).toEqual([fields.length + 1, made]);
}, 60_000);

describe('a column', () => {
  it('lasts from one start to the next, and is made again when it no longer fits', async () => {
    const list = new LongList();
    const { registry } = list;
    const madeFor = async (key) => {
      list.made = [];
      await list.expectAsSqlite(sorted(key));
      return list.made.includes(key);
    };
    expect(await madeFor('kind')).toBe(true);
    list.lists = list.open();
    expect(await madeFor('kind')).toBe(false);

    list.write(1, () => ({ name: 'Newcomer' }), 'Person');
    expect(await madeFor('owner')).toBe(false);
    list.write(
      1,
      () => ({ name: 'Aaron' }),
      'Person',
      () => list.people[9],
    );
    expect(await madeFor('owner')).toBe(true);

    list.write(LAG.renew);
    expect(await madeFor('kind')).toBe(true);
    registry.publish({ ...definition, lookups: [lookup('kinds', { code: '1', label: 'Aardvark' }, '2', '3')] });
    expect(await madeFor('kind')).toBe(true);

    const cache = join(registry.folder, 'cache');
    for (const name of readdirSync(cache)) truncateSync(join(cache, name), 1000);
    list.lists = list.open();
    expect(await madeFor('kind')).toBe(true);
    expect(readdirSync(cache)).toHaveLength(fields.length + 1);
    await list.lists.forget();
    expect(readdirSync(registry.folder)).not.toContain('cache');
  }, 60_000);

  it('is done without where none can be written', async () => {
    const list = new LongList();
    writeFileSync(join(list.registry.folder, 'cache'), '');
    expect(await list.expectAsSqlite({ ...sorted('name'), ...filtered('kind', 'any_of', ['2']) })).toBeGreaterThan(0);
    expect(list.registry.logged('warn')[0].message).toMatch(/^Long lists will be slow/);
  });
});
