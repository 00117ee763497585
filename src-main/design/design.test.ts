import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { dependantsIn } from '../../src-shared/design/dependants';
import { setActive, withPart } from '../../src-shared/design/parts';
import { textOf } from '../../src-shared/fields/values';
import { proposeKey } from '../../src-shared/profile/names';
import { designHandlers } from '../operations/design';
import { entityOf, extension, field, lookup, ORIGIN, profileOf, TestRegistry } from '../testing/registry';

/** The designer's operations on a registry. */
function designerOf(registry) {
  const run = async (name, input = {}) =>
    designHandlers[`design.${name}`](
      { profile: 'Test', ...input },
      { workspace: registry.workspace, app: { changed() {} }, origin: ORIGIN },
    );
  const draft = async (edit) => {
    const { published, version, draft: kept } = await run('open');
    await run('keep', { baseVersion: version, draft: edit(structuredClone(kept ?? published)) });
  };
  const publish = async (edit = (profile) => profile) => {
    await draft(edit);
    const review = await run('review');
    await run('publish', { version: review.version });
    return review;
  };
  return { run, draft, publish };
}

const withFields = (edit) => (profile) => ({
  ...profile,
  entities: profile.entities.with(0, { ...profile.entities[0], fields: edit(profile.entities[0].fields) }),
});
const fieldTarget = (key) => ({ kind: 'field', entity: 'Thing', field: key });
const retire =
  (target, active = false) =>
  (profile) =>
    withPart(profile, target, (part) => setActive(part, active));
const shown = (registry, id, key) =>
  textOf(registry.whole(id)[key], registry.model().fields.get(key), registry.model().context);

it('proposes a key that is free and not reserved', () => {
  expect([proposeKey('Cost Centre Code', []), proposeKey('Côte (m²)', ['cote_m2']), proposeKey('ID', [])]).toEqual([
    'cost_centre_code',
    'cote_m2_2',
    'id_2',
  ]);
});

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

describe('a type change', () => {
  const lookups = [
    lookup('l', { code: 'F', label: 'Female' }, 'M'),
    lookup('other', { code: '1', label: 'female' }, { code: 'M', label: 'Mango' }),
  ];
  const of = (type, settings = {}) =>
    field('x', type, { ...(type.includes('choice') && { lookup: 'l' }), ...settings });

  it.each([
    [of('text'), of('integer'), '42', 42],
    [of('text'), of('integer'), '007', undefined],
    [of('text'), of('integer'), 'many', undefined],
    [of('text'), of('decimal'), '12.50', 12.5],
    [of('text'), of('date'), '2024-03-27', '2024-03-27'],
    [of('text'), of('date'), 'today', undefined],
    [of('text'), of('choice'), 'female', 'F'],
    [of('text'), of('yes_no'), 'no', false],
    [of('decimal'), of('integer'), 1.5, undefined],
    [of('currency'), of('text'), 1234.5, '1234.5'],
    [of('choice'), of('text'), 'F', 'Female'],
    [of('choice'), of('multi_choice'), 'F', ['F']],
    [of('multi_choice'), of('choice'), ['F'], 'F'],
    [of('multi_choice'), of('choice'), ['F', 'M'], undefined],
    [of('choice'), of('choice', { lookup: 'other' }), 'F', '1'],
    [of('choice'), of('choice', { lookup: 'other' }), 'M', undefined],
    [of('date_time'), of('date'), '2024-03-27T14:30:00', undefined],
    [of('percent'), of('duration'), 60, undefined],
    [of('duration'), of('currency'), 45, undefined],
    [of('currency', { currency: 'USD' }), of('currency', { currency: 'EUR' }), 45, undefined],
    [of('currency'), of('currency', { currency: 'EUR' }), 45, 45],
    [of('rich_text'), of('text'), '<p>a <b>b</b></p>', undefined],
  ])('from %j to %j takes %j to %j', async (was, now, value, converted) => {
    const registry = new TestRegistry({ fields: [was], lookups });
    const { id } = await registry.submit({ x: value });
    const { conversion } = (await designerOf(registry).publish(withFields(() => [now]))).changes[0];
    const [record] = registry.list();
    expect(record.values.x).toEqual(converted ?? value);
    expect([conversion.flagged.count, record.unchecked !== null, registry.history(id).length]).toEqual(
      converted === undefined ? [1, true, 1] : [0, false, JSON.stringify(converted) === JSON.stringify(value) ? 1 : 2],
    );
  });

  it.each([
    [of('integer'), of('date'), () => 1998],
    [of('multi_choice'), of('choice'), () => ['F', 'M']],
    [of('link', { entity: 'Thing' }), of('text'), (other) => other],
    [of('link', { entity: 'Thing', multiple: true }), of('text'), (other) => [other]],
  ])('from %j to %j and back leaves the value as it was, and unflagged', async (was, now, valueWith) => {
    const registry = new TestRegistry({ fields: [field('name'), was], lookups });
    const x = valueWith((await registry.submit({ name: 'Other' })).id);
    const { id } = await registry.submit({ x });
    const stateAs = async (next) => {
      await designerOf(registry).publish(withFields(([name]) => [name, next]));
      const { values, unchecked } = registry.workspace.records.stored(id);
      return [values.x, unchecked];
    };
    expect(await stateAs(now)).toEqual([x, 'The type of x changed, and the value here did not convert exactly.']);
    expect(await stateAs(was)).toEqual([x, null]);
  });

  it('shows a value that stayed as it is, and asks for it again', async () => {
    const registry = new TestRegistry({ fields: [of('text')], lookups });
    const { id } = await registry.submit({ x: '007' });
    await designerOf(registry).publish(withFields(() => [of('integer')]));
    const form = await registry.open({ record: id });
    expect([shown(registry, id, 'x'), form.values.x, form.fields.x.error]).toEqual([
      '007',
      '007',
      expect.stringContaining('did not convert exactly'),
    ]);
    await form.answer({ x: '7' });
    expect(await form.save()).toMatchObject({ values: { x: 7 }, unchecked: null });
  });
});

describe('a draft', () => {
  it('is previewed under the extensions, stores nothing, and leaves no trace when discarded', async () => {
    const registry = new TestRegistry({
      fields: [field('a')],
      extensions: { 'x.ts': extension(`postInit() { this.widget('a').setPrefix('$'); }`) },
    });
    const { editor, profiles, changes } = registry.workspace;
    const designer = designerOf(registry);
    const before = [await designer.run('open'), changes.latest()];
    await designer.draft(withFields((fields) => [...fields, field('b')]));
    const opened = await editor.open(profiles.model('~Test', 'Thing'), {}, 'window', ORIGIN);
    await editor.change(opened.form, [{ key: 'b', input: 'tried' }], ORIGIN);
    expect([opened.fields.a.prefix, (await editor.save(opened.form, undefined, ORIGIN)).problems]).toEqual(['$', []]);
    editor.closeAllOf('window');
    await designer.run('discard');
    expect([await designer.run('open'), changes.latest(), editor.waitingDrafts([registry.model()])]).toEqual([
      ...before,
      [],
    ]);
  });

  it('earns an extension no blame when it breaks one', async () => {
    const registry = new TestRegistry({
      fields: [field('a')],
      extensions: { 'x.ts': extension(`validate() { this.widget('a'); }`) },
    });
    await registry.submit({ a: 'x' });
    const designer = designerOf(registry);
    await designer.draft(retire(fieldTarget('a')));
    await designer.run('review');
    expect([registry.logged(), (await registry.workspace.inspector.summaries())[0].error]).toEqual([[], null]);
  });

  it('outlives a restart, and takes in what was published meanwhile', async () => {
    const registry = new TestRegistry({ fields: [field('a')] });
    const designer = designerOf(registry);
    await designer.draft(withFields((fields) => [...fields, field('mine')]));
    await registry.restart();
    registry.publish({ fields: [field('a', 'text', { required: true }), field('theirs')] });
    await designer.publish();
    expect(registry.model().entity.fields).toEqual([
      field('a', 'text', { required: true }),
      field('mine'),
      field('theirs'),
    ]);
  });

  it('can be an earlier version, and versions are compared', async () => {
    const registry = new TestRegistry({ fields: [field('a')] });
    const designer = designerOf(registry);
    await designer.publish(withFields(([a]) => [{ ...a, label: 'Name', maxLength: 5 }, field('b')]));
    expect(await designer.run('compare', { from: 1, to: 2 })).toEqual([
      'Thing › Name is renamed from a.',
      'Thing › Name changes: longest length.',
      'Thing › b is added.',
    ]);
    const earlier = await designer.run('earlier', { number: 1 });
    await designer.publish(() => earlier);
    expect([registry.model().entity.fields, (await designer.run('versions')).length]).toEqual([
      [field('a'), field('b', 'text', { active: false })],
      3,
    ]);
  });
});

it('has a field group in every entity that it is attached to', async () => {
  const groups = [{ group: 'contact', before: 'last' }];
  const registry = new TestRegistry({
    fields: [field('first'), field('last')],
    entity: { groups },
    entities: [entityOf('Other', [], { groups })],
    fieldGroups: [{ key: 'contact', label: 'Contact', fields: [field('phone', 'phone')] }],
  });
  const { id } = await registry.submit({ phone: '0700000000' });
  await designerOf(registry).publish((profile) => ({
    ...profile,
    fieldGroups: [{ ...profile.fieldGroups[0], fields: [field('email', 'email')] }],
  }));
  expect(['Thing', 'Other'].map((name) => [...registry.model(name).fields.keys()])).toEqual([
    ['first', 'email', 'last', '_keys'],
    ['email', '_keys'],
  ]);
  expect(registry.whole(id)).toEqual({ phone: '0700000000' });
});

it('lists what depends on a part before it is removed', async () => {
  const registry = new TestRegistry({
    fields: [
      field('kind', 'choice', { lookup: 'l' }),
      field('shown', 'text', { visibleIf: "${kind} = 'A'" }),
      field('code', 'code', { parts: [{ kind: 'field', field: 'kind' }] }),
      field('free'),
    ],
    entities: [entityOf('Other', [field('thing', 'link', { entity: 'Thing', display: ['kind'] })])],
    lookups: [lookup('l', 'A', 'B')],
    extensions: { 'kinds.ts': extension(`postInit() { this.widget('kind').setOptions(['A']); }`) },
  });
  registry.workspace.views.save(registry.model(), 'Only A', {
    filters: [{ field: 'kind', operator: 'any_of', value: ['A'] }],
  });
  const dependantsOf = async (target) => {
    const { dependants } = await designerOf(registry).run('dependants', { target });
    return [...dependantsIn(registry.model().profile, target, 'en'), ...dependants].map(
      ({ kind, place }) => `${kind}: ${place}`,
    );
  };
  const outside = ['View: Thing › Only A', 'Extension: kinds.ts'];
  expect(await dependantsOf(fieldTarget('kind'))).toEqual([
    'Expression: Thing › shown',
    'Code: Thing › code',
    'Relation: Other › thing',
    ...outside,
  ]);
  expect(await dependantsOf({ kind: 'option', lookup: 'l', code: 'A' })).toEqual([
    'Expression: Thing › shown',
    ...outside,
  ]);
  expect(await dependantsOf({ kind: 'entity', entity: 'Thing' })).toEqual(['Relation: Other › thing', ...outside]);
  expect([
    await dependantsOf({ kind: 'option', lookup: 'l', code: 'B' }),
    await dependantsOf(fieldTarget('free')),
  ]).toEqual([[], []]);
});

describe('a purge', () => {
  it("erases a retired field's values from records, history, drafts, attachments and the disk", async () => {
    const registry = new TestRegistry({
      fields: [field('keep'), field('gone'), field('scan', 'file'), field('rows', 'children', { entity: 'Row' })],
      entities: [entityOf('Row', [field('note')])],
    });
    const { files } = registry.workspace;
    const hash = await files.add(Buffer.from('scan'));
    const { id } = await registry.submit({
      keep: 'kept',
      gone: 'zebrafirst',
      scan: [{ hash, name: 'zebra.pdf', size: 4 }],
      rows: [{ note: 'zebrarow' }],
    });
    await registry.submit({ gone: 'zebrasecond', rows: [{ note: 'zebraother' }] }, { id });
    await (await registry.open({ record: id })).answer({ gone: 'zebradraft', keep: 'drafted' });
    const designer = designerOf(registry);
    await expect(designer.run('purge', { target: fieldTarget('gone') })).rejects.toThrow('Only what is retired');
    for (const key of ['gone', 'scan', 'rows']) {
      await designer.publish(retire(fieldTarget(key)));
      expect(await designer.run('purge', { target: fieldTarget(key) })).toEqual({ count: 1 });
    }
    const onDisk = readdirSync(registry.folder)
      .filter((name) => name.startsWith('fieldstone.db'))
      .map((name) => readFileSync(join(registry.folder, name), 'latin1'));
    expect([onDisk.join('').includes('zebra'), files.has(hash), registry.whole(id)]).toEqual([
      false,
      false,
      { keep: 'kept' },
    ]);
    expect((await registry.open({ record: id })).values.keep).toBe('drafted');
  });

  it('takes an option out of the answers, and is refused while the profile still names its target', async () => {
    const registry = new TestRegistry({
      fields: [field('m', 'multi_choice', { lookup: 'l' }), field('n', 'text', { visibleIf: '${m}' })],
      lookups: [lookup('l', 'A', 'B')],
    });
    const [both, only] = [await registry.submit({ m: ['A', 'B'] }), await registry.submit({ m: ['B'] })];
    const designer = designerOf(registry);
    const target = { kind: 'option', lookup: 'l', code: 'B' };
    await designer.publish(retire(target));
    expect(await designer.run('purge', { target })).toEqual({ count: 2 });
    expect([registry.whole(both.id), registry.whole(only.id), registry.history(both.id)[0].fields[0].after]).toEqual([
      { m: ['A'] },
      {},
      'Option A',
    ]);
    await designer.publish(retire(fieldTarget('m')));
    await expect(designer.run('purge', { target: fieldTarget('m') })).rejects.toThrow('still names this');
  });
});
