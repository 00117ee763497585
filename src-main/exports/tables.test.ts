import { describe, expect, test } from 'vitest';
import { readValue } from '../../src-shared/fields/values';
import { entityOf, field, lookup, TestRegistry } from '../testing/registry';
import { csvRows, exported, jsonOf } from './testing/exporting';

const family = () =>
  new TestRegistry({
    fields: [field('name'), field('members', 'children', { entity: 'Member' }), field('pin', 'secret')],
    entities: [entityOf('Member', [field('first'), field('word', 'secret')])],
  });

describe('CSV', () => {
  test('has a BOM, CRLF, the id first, and the oldest record first', async () => {
    const registry = new TestRegistry({ fields: [field('name'), field('tip', 'note'), field('age', 'integer')] });
    const first = await registry.submit({ name: 'Côte, "d’Or"', age: 7 });
    const second = await registry.submit({ name: 'two\nlines' });
    await registry.submit({ age: 8 }, { id: first.id });
    await registry.delete([(await registry.submit({ name: 'binned' })).id]);
    expect((await exported(registry, 'csv')).text).toBe(
      `\uFEFFid,name,age\r\n${first.id},"Côte, ""d’Or""",8\r\n${second.id},"two\nlines",\r\n`,
    );
    expect((await exported(registry, 'tsv')).text.split('\r\n')[0]).toBe('\uFEFFid\tname\tage');
  });

  test.each([
    ['=1+1', "'=1+1"],
    ['+254 700', "'+254 700"],
    ['-1.29', "'-1.29"],
    ['@home', "'@home"],
    ['\tx', "'\tx"],
    ["'=x", "''=x"],
    ["'tis", "'tis"],
    ['a=b', 'a=b'],
  ])('writes the text %j as %j', async (text, cell) => {
    const registry = new TestRegistry({ fields: [field('word', 'secret', { label: '=Word' })] });
    const { id } = await registry.submit({ word: text });
    expect(await csvRows(registry, { labels: true })).toEqual([
      ['id', "'=Word"],
      [id, cell],
    ]);
  });

  test('leaves numbers bare, with every digit, and quotes spaces at the ends', async () => {
    const registry = new TestRegistry({
      fields: [field('a', 'decimal'), field('b', 'integer'), field('c', 'decimal'), field('d', 'secret')],
    });
    const { id } = await registry.submit({ a: -1.29, b: '-12345678901234567890', c: 1e-7, d: ' x ' });
    expect((await exported(registry, 'csv')).text).toContain(`${id},-1.29,-12345678901234567890,0.0000001," x "\r\n`);
  });

  test('writes a value from before a change of type as it stands, and as text', async () => {
    const registry = new TestRegistry({ fields: [field('size')] });
    await registry.submit({ size: '=big' });
    registry.publish({ fields: [field('size', 'integer')] });
    expect((await csvRows(registry))[1][1]).toBe("'=big");
    expect((await jsonOf(registry))[0].values).toEqual({ size: '=big' });
  });

  test('has a column of keys only when a record has keys', async () => {
    const registry = new TestRegistry({ fields: [field('name')] });
    await registry.submit({ name: '"_keys"' });
    expect((await csvRows(registry))[0]).toEqual(['id', 'name']);
    await registry.submit({ name: 'b', _keys: { seen: true } });
    const rows = await csvRows(registry);
    expect(rows.map((row) => row[2])).toEqual(['_keys', '', '{"seen":{"type":"yes_no","value":true}}']);
  });
});

describe('child records and secrets', () => {
  test('rows are inline in JSON, and JSON text in a table', async () => {
    const registry = family();
    const { id } = await registry.submit({ name: 'A', pin: '1', members: [{ first: 'B', word: 'w' }, { first: 'C' }] });
    const { members } = registry.whole(id);
    expect(await jsonOf(registry)).toEqual([{ id, values: { name: 'A', members, pin: '1' } }]);
    expect(JSON.parse((await csvRows(registry))[1][2])).toEqual(members);
    expect((await exported(registry, 'jsonl')).text).toBe(`${JSON.stringify((await jsonOf(registry))[0])}\n`);
  });

  test('a child entity exports with its parents’ ids', async () => {
    const registry = family();
    const { id, values } = await registry.submit({ members: [{ first: 'B' }] });
    expect(await csvRows(registry, { entity: 'Member' })).toEqual([
      ['id', 'parent:Member', 'first', 'word'],
      [values.members[0], id, 'B', ''],
    ]);
    expect(await jsonOf(registry, { entity: 'Member' })).toEqual([
      { id: values.members[0], parent: id, values: { first: 'B' } },
    ]);
  });

  test('secrets can be left out, those of rows too', async () => {
    const registry = family();
    await registry.submit({ pin: 'hush', members: [{ first: 'B', word: 'hush' }] });
    for (const format of ['csv', 'json'])
      expect((await exported(registry, format, { withoutSecrets: true })).text).not.toMatch(/hush|pin|word/);
  });

  test('no records make an empty list, or a header alone', async () => {
    expect(await jsonOf(family())).toEqual([]);
    expect(await csvRows(family())).toEqual([['id', 'name', 'members', 'pin']]);
  });
});

test('a view gives its records, order and columns', async () => {
  const registry = new TestRegistry({ fields: [field('name'), field('age', 'integer'), field('town')] });
  for (const [name, age] of [
    ['Ann Roe', 30],
    ['Ben Roe', 50],
    ['Cy Roe', 9],
    ['Di Fox', 70],
  ])
    await registry.submit({ name, age });
  const query = {
    search: 'roe',
    filters: [{ field: 'age', operator: 'at_least', value: 18 }],
    sort: { field: 'age', descending: true },
  };
  const rows = await csvRows(registry, { query, columns: ['age', 'name'] });
  expect(rows.map((row) => row.slice(1).join())).toEqual(['age,name', '50,Ben Roe', '30,Ann Roe']);
});

describe('labels', () => {
  test('a header is the label, unless another column could be taken for it', async () => {
    const labels = { a: 'First name', b: 'Café', c: 'cafe', d: 'ID', e: 'A', f: '?' };
    const registry = new TestRegistry({
      fields: Object.entries(labels).map(([key, label]) => field(key, 'text', { label })),
    });
    expect(await csvRows(registry, { labels: true })).toEqual([['id', 'First name', 'b', 'c', 'd', 'e', 'f']]);
  });

  test('names are written where they read back, and codes or unique values where they would not', async () => {
    const options = { M: 'Maize', B: 'Beans; dry', X: 'Other', Y: 'other', Z: 'M' };
    const unit = (code, label, units = undefined) => ({ code, label, units });
    const registry = new TestRegistry({
      fields: [
        field('crop', 'choice', { lookup: 'crops' }),
        field('all', 'multi_choice', { lookup: 'crops' }),
        field('owners', 'link', { entity: 'Person', multiple: true }),
        field('place', 'admin_unit'),
        field('by', 'user'),
        field('sure', 'yes_no'),
      ],
      entities: [entityOf('Person', [field('name'), field('card', 'text', { unique: true })], { title: '${name}' })],
      lookups: [lookup('crops', ...Object.entries(options).map(([code, label]) => ({ code, label })))],
      adminUnits: { units: [unit('N', 'North', [unit('H', 'Hill')])] },
    });
    const people = [];
    for (const values of [{ name: 'Ann' }, { name: 'Ben', card: 'K7' }, { name: 'Ben' }])
      people.push((await registry.submit(values, { entity: 'Person' })).id);
    const [user] = registry.workspace.users.all();
    await registry.submit({ crop: 'M', all: ['M', 'X', 'Z'], owners: people, place: 'N/H', by: user.id, sure: true });
    await registry.submit({ crop: 'Y', all: ['B', 'M'] });

    const [header, ...rows] = await csvRows(registry, { labels: true });
    expect(rows.map((row) => row.slice(1))).toEqual([
      ['Maize', 'Maize; X; Z', `Ann; K7; ${people[2]}`, 'Hill, North', user.name, 'Yes'],
      ['Y', '["Beans; dry","Maize"]', '', '', '', ''],
    ]);
    const { fields, context } = registry.model();
    for (const [id, ...cells] of rows) {
      const read = cells.map((cell, index) => [
        header[index + 1],
        readValue(cell, fields.get(header[index + 1]), context),
      ]);
      expect(Object.fromEntries(read.filter(([, value]) => value !== null))).toEqual(registry.whole(id));
    }
    expect((await jsonOf(registry, { labels: true }))[1].values).toEqual({ crop: 'Y', all: ['Beans; dry', 'Maize'] });
  });
});

test('removing the middle option of a multiple choice leaves what every exported cell means', async () => {
  const definition = (...codes) => ({
    fields: [field('crops', 'multi_choice', { lookup: 'crops' }), field('after')],
    lookups: [lookup('crops', ...codes)],
  });
  const registry = new TestRegistry(definition('A', 'B', 'C'));
  for (const crops of [['A', 'C'], ['B', 'C'], ['C']]) await registry.submit({ crops, after: 'x' });
  const both = async () => [await csvRows(registry), await csvRows(registry, { labels: true })];
  const before = await both();
  registry.publish(definition('A', 'C'));
  expect(await registry.refusal({ crops: ['B'] })).toEqual(['crops: “Option B” is no longer in use.']);
  expect(await both()).toEqual(before);
  expect(before.map((rows) => rows.map((row) => row[1]))).toEqual([
    ['crops', 'A; C', 'B; C', 'C'],
    ['crops', 'Option A; Option C', 'Option B; Option C', 'Option C'],
  ]);
});
