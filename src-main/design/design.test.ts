import { describe, expect, it } from 'vitest';
import { dependantsIn } from '../../src-shared/design/dependants';
import { proposeKey } from '../../src-shared/profile/names';
import { entityOf, extension, field, lookup, ORIGIN, TestRegistry } from '../testing/registry';
import { designerOf, fieldTarget, retire, withFields } from './testing/designer';

it('proposes a key that is free and not reserved', () => {
  expect([proposeKey('Cost Centre Code', []), proposeKey('Côte (m²)', ['cote_m2']), proposeKey('ID', [])]).toEqual([
    'cost_centre_code',
    'cote_m2_2',
    'id_2',
  ]);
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
    await designer.draft(() => before[0].published);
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
  const outside = ['Saved view: Thing › Only A', 'Extension: kinds.ts'];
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
