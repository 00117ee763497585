import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { dependantsOf, groupDependants } from '../records/dependants';
import { entityOf, extension, field, lookup, TestRegistry } from '../testing/registry';

const lookups = [lookup('village', 'A', 'B')];
const village = field('village', 'choice', { lookup: 'village' });
const person = entityOf('Person', [field('name'), field('card', 'text', { unique: true }), village, field('phone')], {
  title: '${name}',
});

async function withPeople(fields, more = {}) {
  const registry = new TestRegistry({ fields, lookups, ...more, entities: [person, ...(more.entities ?? [])] });
  const add = async (values) => (await registry.submit(values, { entity: 'Person' })).id;
  return {
    registry,
    ada: await add({ name: 'Ada', card: 'C1', village: 'A', phone: '1' }),
    bo: await add({ name: 'Bo', village: 'B', phone: '2' }),
  };
}
const link = (key, settings = {}) => field(key, 'link', { entity: 'Person', ...settings });

describe('a link', () => {
  it('is given by id, name or unique value, and shows and is found by its display fields as they are now', async () => {
    const { registry, ada, bo } = await withPeople([
      link('one', { display: ['name', 'card'] }),
      link('many', { multiple: true }),
    ]);
    const { id, values } = await registry.submit({ one: 'c1', many: `bo; ${ada}` });
    expect(values).toEqual({ one: ada, many: [bo, ada] });
    await registry.submit({ name: 'Zed' }, { id: ada, entity: 'Person' });
    expect((await registry.open({ record: id })).fields.one.names).toEqual({ [ada]: 'Zed C1' });
    expect([registry.list({ search: 'zed' }).length, registry.list({ search: 'ada' }).length]).toEqual([1, 0]);
    expect(await registry.refusal({ one: 'Nobody', many: [id] })).toEqual([
      'one: No record is called “Nobody”.',
      'many: The linked record does not exist.',
    ]);
  });

  it('is narrowed by another field', async () => {
    const { registry, ada } = await withPeople([
      village,
      link('owner', { filter: { field: 'village', target: 'village' } }),
    ]);
    expect(await registry.refusal({ village: 'B', owner: ada })).toEqual(['owner: “Ada” does not go with village.']);
    const form = await registry.open();
    await form.answer({ village: 'A', owner: ada });
    expect(form.fields.owner).toMatchObject({ narrowedBy: 'A', error: null });
    await form.answer({ village: 'B' });
    expect(form.values.owner).toBeNull();
  });

  it('prefills, but not over what the user typed, and not when a record is reopened', async () => {
    const { registry, ada, bo } = await withPeople([
      link('owner', { prefill: { phone: 'phone', place: 'village' } }),
      field('phone'),
      field('place'),
    ]);
    const form = await registry.open();
    await form.answer({ owner: ada });
    expect(form.values).toMatchObject({ phone: '1', place: 'Option A' });
    await form.answer({ phone: 'typed', owner: bo });
    expect(form.values).toMatchObject({ phone: 'typed', place: 'Option B' });
    await form.answer({ place: null });
    expect((await registry.open({ record: (await form.save()).id })).values.place).toBeNull();
  });

  it('can name a user', async () => {
    const registry = new TestRegistry({ fields: [field('by', 'user')] });
    registry.workspace.users.ensure('Sample Officer');
    const { id } = await registry.submit({ by: 'sample officer' });
    expect(registry.history(id)[0].fields[0].after).toBe('Sample Officer');
  });
});

describe('deleting a linked record', () => {
  const rows = { entities: [entityOf('Row', [link('who')])] };

  it('says what depends on it, takes the links out, and puts them back on restore', async () => {
    const { registry, ada, bo } = await withPeople(
      [link('one'), link('many', { multiple: true }), field('rows', 'children', { entity: 'Row' })],
      rows,
    );
    const { id } = await registry.submit({ one: ada, many: [bo, ada], rows: [{ who: ada }] });
    const before = registry.whole(id);
    const { records } = registry.workspace;
    const groups = groupDependants(records, dependantsOf(records, registry.model('Person'), [ada]));
    expect(groups.map((group) => [group.field, group.count, group.records[0].id]).sort()).toEqual([
      ['many', 1, id],
      ['one', 1, id],
      ['who', 1, id],
    ]);
    await registry.delete([ada], 'Person');
    expect(JSON.stringify(registry.whole(id))).not.toContain(ada);
    await registry.restore([ada], 'Person');
    expect(registry.whole(id)).toEqual(before);
  });

  it('is refused where a link is required, and a record does not come back before what it links to', async () => {
    const { registry, ada, bo } = await withPeople([link('spare'), link('owner', { required: true })]);
    const { id, version } = await registry.submit({ spare: bo, owner: ada });
    await expect(registry.delete([bo, ada], 'Person')).rejects.toMatchObject({
      details: [{ message: expect.stringContaining('owner: This is required.') }],
    });
    expect([registry.list({}, 'Person').length, registry.list()[0].version]).toEqual([2, version]);
    await registry.delete([id]);
    await registry.delete([ada], 'Person');
    await expect(registry.restore([id])).rejects.toMatchObject({
      details: [{ message: expect.stringContaining('“Ada”, which is in the bin') }],
    });
  });

  it('leaves alone what the link prefilled', async () => {
    const { registry, ada } = await withPeople([link('owner', { prefill: { phone: 'phone' } }), field('phone')]);
    const ids = [(await registry.submit({ owner: ada })).id, (await registry.submit({ owner: ada, phone: null })).id];
    const phones = () => ids.map((id) => registry.whole(id).phone);
    await registry.delete([ada], 'Person');
    expect(phones()).toEqual(['1', undefined]);
    await registry.restore([ada], 'Person');
    expect(phones()).toEqual(['1', undefined]);
  });

  it('stops a form that chose it meanwhile', async () => {
    const { registry, ada } = await withPeople([link('owner')]);
    const form = await registry.open();
    await form.answer({ owner: ada });
    await registry.delete([ada], 'Person');
    expect((await form.trySave()).problems[0].message).toContain('is in the bin');
  });
});

describe('child records', () => {
  const member = entityOf(
    'Member',
    [
      field('name', 'text', { required: true, unique: true }),
      field('pay', 'integer'),
      field('place', 'text', { compute: 'concat(${home}, position(..))' }),
      field('shout'),
    ],
    { title: '${name}' },
  );
  const shouts = extension(
    `postInit() { this.widget('name').onChange((name) => this.widget('shout').setValue(name && name.toUpperCase())); }
     validate() { if (this.widget('pay').value !== 13) return true; this.insertErrorNotification('Unlucky.'); return false; }
     postSave(record, previous) { this.log(record.values.name + ' ' + Boolean(previous)); }`,
    'Member',
  );
  const household = () =>
    new TestRegistry({
      fields: [
        field('home'),
        field('members', 'children', { entity: 'Member', visibleIf: "${home} != 'none'" }),
        field('total', 'integer', { compute: 'sum(${pay})' }),
      ],
      entities: [member],
      extensions: { 'shouts.ts': shouts },
    });
  const two = {
    home: 'H',
    members: [
      { name: 'Ada', pay: 1 },
      { name: 'Bo', pay: 2 },
    ],
  };
  const namesIn = (registry, id) => registry.whole(id).members?.map(({ values }) => `${values.name}:${values.pay}`);

  it('save with their parent, under their own extensions and expressions that cross between them', async () => {
    const registry = household();
    const { id, values } = await registry.submit(two);
    expect(values.total).toBe(3);
    expect(registry.whole(id).members[1].values).toEqual({ name: 'Bo', pay: 2, place: 'H2', shout: 'BO' });
    expect(registry.logged('info').map(({ message }) => message)).toEqual(['Ada false', 'Bo false']);
    expect([registry.list({}, 'Member').length, registry.list({ search: 'bo' }).length]).toEqual([2, 1]);
  });

  it.each([
    [{ pay: 5 }, 'members, row 2, name: This is required.'],
    [{ name: 'ADA' }, 'members, row 2, name: Another row has this value.'],
    [{ name: 'Bo', pay: 13 }, 'members, row 2: Unlucky.'],
    [{ name: 'Bo', place: 'x' }, 'members, row 2, place: The rules make this “H2”, not “x”.'],
  ])('save all or nothing: %j', async (second, message) => {
    const registry = household();
    expect(await registry.refusal({ ...two, members: [two.members[0], second] })).toEqual([message]);
    expect([registry.list(), registry.list({}, 'Member')]).toEqual([[], []]);
  });

  it('are edited by address, come back in a draft, and a removed row can be put back', async () => {
    const registry = household();
    const [a, b] = [randomUUID(), randomUUID()];
    const first = await registry.open();
    await first.answer({
      members: [a, b],
      [`${a}/name`]: 'Ada',
      [`${a}/pay`]: '4',
      [`${b}/name`]: 'Bo',
      [`${b}/pay`]: 'x',
    });
    await first.answer({ members: [b] });
    expect(first.fields[`${b}/pay`].error).not.toBeNull();
    await first.answer({ home: 'none' });
    expect(first.fields[`${b}/pay`].error).toBeNull();
    await first.answer({ home: null });
    expect([first.values.total, first.values[`${b}/place`]]).toEqual([0, '1']);
    await first.answer({ members: [b, a] });
    await registry.restart();
    const form = await registry.open();
    expect(form.values).toMatchObject({ members: [b, a], total: 4, [`${b}/pay`]: 'x', [`${a}/shout`]: 'ADA' });
    await form.answer({ [`${b}/pay`]: '1' });
    expect(namesIn(registry, (await form.save()).id)).toEqual(['Bo:1', 'Ada:4']);
  });

  it("are in the parent's history, and go back with its version", async () => {
    const registry = household();
    const { id, version, values } = await registry.submit(two);
    await registry.submit(
      {
        members: [
          { id: values.members[1], values: { pay: 7 } },
          { name: 'Ada', pay: 0 },
        ],
      },
      { id },
    );
    expect(registry.history(id)[0].fields).toContainEqual({ label: 'members, Bo, pay', before: '2', after: '7' });
    expect((await registry.restoreVersion(id, version)).values).toEqual(values);
    expect([namesIn(registry, id), registry.list({}, 'Member').length]).toEqual([['Ada:1', 'Bo:2'], 2]);
  });

  it('merge row by row when two people edit', async () => {
    const registry = household();
    const { id, values } = await registry.submit({ ...two, members: [...two.members, { name: 'Cy', pay: 3 }] });
    const [ada, bo, cy] = values.members;
    const added = randomUUID();
    const mine = await registry.open({ record: id });
    await mine.answer({
      members: [ada, cy, added],
      [`${ada}/pay`]: 10,
      [`${added}/name`]: 'Mine',
      [`${added}/pay`]: 0,
    });
    await registry.submit(
      {
        members: [
          { id: ada, values: { name: 'Adah' } },
          { id: bo, values: { pay: 20 } },
          { name: 'Theirs', pay: 0 },
        ],
      },
      { id },
    );
    expect((await mine.save()).values.total).toBe(30);
    expect(namesIn(registry, id)).toEqual(['Adah:10', 'Mine:0', 'Bo:20', 'Theirs:0']);
  });

  it('go to the bin with their parent or their field, and belong to no other record', async () => {
    const registry = household();
    const { id, values } = await registry.submit(two);
    await expect(registry.submit({ members: [{ id: values.members[0], values: { name: 'Ada' } }] })).rejects.toThrow(
      'belongs to another record',
    );
    await expect(registry.submit({ name: 'Alone' }, { entity: 'Member' })).rejects.toThrow(
      'entered inside their Thing',
    );
    const count = () => registry.list({}, 'Member').length;
    await registry.delete([id]);
    expect(count()).toBe(0);
    await registry.restore([id]);
    expect(count()).toBe(2);
    await registry.submit({ home: 'none' }, { id });
    expect(count()).toBe(0);
  });

  it('nest, and can be set by an extension', async () => {
    const registry = new TestRegistry({
      fields: [
        field('n', 'integer'),
        field('outer', 'children', { entity: 'Outer' }),
        field('all', 'integer', { compute: 'count(${inner})' }),
      ],
      entities: [
        entityOf('Outer', [field('inner', 'children', { entity: 'Inner', minCount: 2 })]),
        entityOf('Inner', [field('x', 'integer', { compute: '${n}' })]),
      ],
      extensions: {
        'rows.ts': `${extension(`postInit() { this.widget('n').onChange((n) => this.widget('outer').setValue(Array.from({ length: n }, () => ({})))); }`)}
        @dataContext('Test', 'Outer') class Outer extends AbstractEditorExtension { postInit() { this.log('row'); } }`,
      },
    });
    expect((await registry.submit({ n: 3 })).values.all).toBe(6);
    expect([registry.logged('info').length, registry.list({}, 'Inner')[0].values]).toEqual([3, { x: 3 }]);
  });

  it('are preloaded from a chosen record, and an answered row survives another choice', async () => {
    const registry = new TestRegistry({
      fields: [
        field('list', 'link', { entity: 'List' }),
        field('checks', 'children', {
          entity: 'Check',
          groupBy: 'topic',
          preload: { from: 'list', items: 'items', copy: { topic: 'topic', what: 'what' } },
        }),
      ],
      entities: [
        entityOf('Check', [
          field('topic', 'text', { mode: 'read_only' }),
          field('what', 'text', { mode: 'read_only' }),
          field('ok', 'yes_no'),
        ]),
        entityOf('List', [field('name'), field('items', 'children', { entity: 'Item' })]),
        entityOf('Item', [field('topic'), field('what')]),
      ],
    });
    const listOf = async (...whats) =>
      (await registry.submit({ items: whats.map((what) => ({ topic: what[0], what })) }, { entity: 'List' })).id;
    const form = await registry.open();
    await form.answer({ list: await listOf('a1', 'a2', 'b1') });
    expect(form.fields.checks.groups).toEqual(['a', 'a', 'b']);
    await form.answer({ [`${form.values.checks[1]}/ok`]: true, list: await listOf('c1', 'a2') });
    await registry.restart();
    const { id } = await (await registry.open()).save();
    expect(registry.whole(id).checks.map(({ values }) => values)).toEqual([
      { topic: 'c', what: 'c1' },
      { topic: 'a', what: 'a2', ok: true },
    ]);
  });
});
