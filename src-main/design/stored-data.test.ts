import { describe, expect, it } from 'vitest';
import { dependantsIn } from '../../src-shared/design/dependants';
import { setActive, withPart } from '../../src-shared/design/parts';
import { proposeKey } from '../../src-shared/profile/names';
import { entityOf, field, lookup, ORIGIN, profileOf, TestRegistry } from '../testing/registry';
import { designerOf, fieldTarget, retire, shown, withFields } from './testing/designer';

describe('no change loses data', () => {
  it('takes only C when A, B and C are reordered and C is deleted', async () => {
    const registry = new TestRegistry({ fields: ['a', 'b', 'c'].map((key) => field(key)) });
    const { id } = await registry.submit({ a: 'A', b: 'B', c: 'C' });
    const designer = designerOf(registry);
    await designer.draft(withFields(([a, b, c]) => [c, b, a]));
    const { changes } = await designer.publish(retire(fieldTarget('c')));
    expect(changes).toEqual([
      { text: 'Thing › c is retired. What is stored for it stays.', holders: 1 },
      { text: 'Thing › the order changes.' },
    ]);
    expect(Object.entries((await registry.open({ record: id })).values)).toEqual([
      ['b', 'B'],
      ['a', 'A'],
      ['_keys', null],
    ]);
    expect(await registry.refusal({ c: 'new' })).toEqual(['Thing has no field “c” in use.']);
    await designer.publish(retire(fieldTarget('c'), true));
    expect((await registry.open({ record: id })).values.c).toBe('C');
  });

  it("keeps a deleted field's values out of a new field with its label", async () => {
    const registry = new TestRegistry({ fields: [field('id_number', 'text', { label: 'ID number' })] });
    const { id } = await registry.submit({ id_number: '123' });
    const add = (fields) => [
      setActive(fields[0], false),
      field(proposeKey('ID number', ['id_number']), 'integer', { label: 'ID number' }),
    ];
    await designerOf(registry).publish(withFields(add));
    expect((await registry.open({ record: id })).values).toEqual({ id_number_2: null, _keys: null });
    expect((await registry.submit({ id_number_2: 7 }, { id })).values).toEqual({ id_number: '123', id_number_2: 7 });
  });

  it('keeps a renamed option one option, and the other answers their meaning when the middle one goes', async () => {
    const registry = new TestRegistry({
      fields: [field('m', 'multi_choice', { lookup: 'l' })],
      lookups: [lookup('l', { label: 'Femal' }, 'B', 'C')],
    });
    const { id } = await registry.submit({ m: ['Femal', 'B', 'C'] });
    const designer = designerOf(registry);
    await designer.draft((profile) =>
      withPart(profile, { kind: 'option', lookup: 'l', code: 'Femal' }, (option) => ({ ...option, label: 'Female' })),
    );
    await designer.publish(retire({ kind: 'option', lookup: 'l', code: 'B' }));
    expect(registry.model().profile.lookups[0].options).toHaveLength(3);
    expect([shown(registry, id, 'm'), registry.whole(id).m]).toEqual([
      'Female, Option B, Option C',
      ['Femal', 'B', 'C'],
    ]);
    expect([registry.list({ search: 'female' }).length, await registry.refusal({ m: ['B'] })]).toEqual([
      1,
      ['m: “Option B” is no longer in use.'],
    ]);
  });

  it('changes nothing when a publish fails halfway', async () => {
    const registry = new TestRegistry({ fields: [field('n')] });
    for (const n of ['1', '2']) await registry.submit({ n });
    const { workspace } = registry;
    const snapshot = () => [registry.list(), workspace.profiles.get('Test').source, workspace.changes.latest()];
    const before = snapshot();
    workspace.database.$client.exec(
      `CREATE TRIGGER fail BEFORE UPDATE ON records WHEN new.data = '{"n":2}' BEGIN SELECT raise(FAIL, 'halfway'); END`,
    );
    const designer = designerOf(registry);
    await expect(designer.publish(withFields(() => [field('n', 'integer', { unique: true })]))).rejects.toThrow(
      'halfway',
    );
    expect(snapshot()).toEqual(before);
    expect((await designer.run('open')).draft).not.toBeNull();
  });

  it('keeps the profiles Rural and Rural Agriculture apart, through a purge too', async () => {
    const registry = new TestRegistry({});
    const { workspace } = registry;
    const models = [];
    for (const key of ['Rural', 'Rural_Agriculture']) {
      workspace.importProfiles([
        { profile: profileOf({ key, label: key, fields: [field('a', 'text', { unique: true })] }), notes: [] },
      ]);
      models.push(workspace.profiles.model(key, 'Thing'));
      await workspace.runner.submit(models.at(-1), { a: 'same' }, ORIGIN);
    }
    const target = { kind: 'entity', entity: 'Thing' };
    workspace.publisher.publish(retire(target)(workspace.profiles.get('rural').source), ORIGIN);
    expect(await designerOf(registry).run('purge', { profile: 'rural', target })).toEqual({ count: 1 });
    expect(models.map((model) => workspace.list.page(model, {}, 0, 9).map(({ values }) => values))).toEqual([
      [],
      [{ a: 'same' }],
    ]);
  });

  it('keeps what was computed, shown and quoted from a field that is retired', async () => {
    const registry = new TestRegistry({
      fields: [
        field('kg', 'integer'),
        field('price', 'integer'),
        field('total', 'integer', { compute: '${kg} * ${price}' }),
        field('buyer', 'text', { visibleIf: '${kg} > 0' }),
        field('remark', 'text', { label: 'About the ${kg} kg' }),
      ],
    });
    const { id } = await registry.submit({ kg: 5, price: 2, buyer: 'Mill' });
    const dependants = dependantsIn(registry.model().profile, fieldTarget('kg'), 'en');
    expect(dependants.map(({ place }) => place)).toEqual([
      'Thing › total',
      'Thing › buyer',
      'Thing › About the ${kg} kg',
    ]);
    const { overwritten } = await designerOf(registry).publish(retire(fieldTarget('kg')));
    expect([overwritten.count, (await registry.open({ record: id })).fields.remark.label]).toEqual([
      0,
      'About the 5 kg',
    ]);
    expect((await registry.submit({ price: 3 }, { id })).values).toEqual({ kg: 5, price: 3, total: 15, buyer: 'Mill' });
  });

  it('keeps a link to a retired entity through a save, and refuses a new one', async () => {
    const registry = new TestRegistry({
      fields: [field('name'), field('site', 'link', { entity: 'Site' })],
      entities: [entityOf('Site', [field('name')])],
    });
    const site = await registry.workspace.runner.submit(registry.model('Site'), { name: 'Hill' }, ORIGIN);
    const { id } = await registry.submit({ site: site.id });
    const { failing } = await designerOf(registry).publish(retire({ kind: 'entity', entity: 'Site' }));
    expect([failing.count, (await registry.submit({ name: 'A' }, { id })).values.site]).toEqual([0, site.id]);
    expect(await registry.refusal({ site: site.id })).toEqual(['site: Such records are no longer in use.']);
    await designerOf(registry).publish(retire({ kind: 'entity', entity: 'Site' }, true));
    expect([
      shown(registry, id, 'site'),
      registry.workspace.database.$client.prepare('SELECT * FROM links').all().length,
    ]).toEqual(['Hill', 1]);
  });

  it('lists the values that a new rule would replace or clear', async () => {
    const registry = new TestRegistry({ fields: [field('area', 'decimal'), field('wet', 'yes_no')] });
    for (const values of [{ area: 1.5, wet: true }, { area: 1 }]) await registry.submit(values);
    const { overwritten } = await designerOf(registry).publish(
      withFields(([area, wet]) => [
        { ...area, compute: '1' },
        { ...wet, visibleIf: 'false()' },
      ]),
    );
    expect(overwritten.records.map(({ detail }) => detail)).toEqual(['area: 1.5 → 1. wet is cleared.']);
  });

  it('lists the records that a new rule fails, and still opens them', async () => {
    const registry = new TestRegistry({
      fields: [field('name'), field('card'), field('age', 'integer')],
      entity: { title: '${name}' },
    });
    for (const values of [
      { name: 'A', card: 'x', age: 1 },
      { name: 'B', card: 'X', age: 2 },
      { name: 'C', card: 'y' },
      { name: 'D', age: 4 },
    ])
      await registry.submit(values);
    const { failing } = await designerOf(registry).publish(
      withFields(([name, card, age]) => [name, { ...card, unique: true }, { ...age, required: true }]),
    );
    expect(failing.records.map(({ title, detail }) => `${title} ${detail}`)).toEqual([
      'C age: This is required.',
      'B card: “A” already has this value.',
      'A card: “B” already has this value.',
    ]);
    expect((await registry.open({ record: failing.records[1].id })).fields.card.error).not.toBeNull();
  });
});
