import { expect, it } from 'vitest';
import { bundleOf, emptyWorkspace, recordsOf, stateOf, take } from '../bundles/testing/sharing';
import { extension, field, TestRegistry } from '../testing/registry';

const SCORE = [field('score', 'integer')];
const declaring = (fields, migrations = '', profile = 'Test') => `import { declareFields } from 'fieldstone';
declareFields({ profile: '${profile}', entities: ['thing'], namespace: 'audit', label: 'Audit', fields: ${JSON.stringify(fields)},
migrations: { ${migrations} } });`;
const changing = (number, formula) =>
  `${number}: (records) => { for (const id of records.ids('Thing')) { const n = records.get('Thing', id).values.audit_score ?? 0; records.update('Thing', id, { audit_score: ${formula} }); } },`;

async function withRecord() {
  const registry = new TestRegistry({ fields: [field('name')] });
  const { id } = await registry.submit({ name: 'One' });
  const install = async (source, file = 'audit.ts') => {
    registry.writeFile(file, source);
    await registry.workspace.extensions.reload();
  };
  const errors = async () => (await registry.workspace.inspector.summaries()).map(({ error }) => error);
  return { registry, id, install, errors };
}

it('publishes a namespaced group, and only when it differs', async () => {
  const { registry, install } = await withRecord();
  await install(declaring(SCORE));
  const { source, version } = registry.workspace.profiles.get('Test');
  expect(source.fieldGroups).toMatchObject([
    { key: 'audit_fields', extension: 'audit', fields: [{ key: 'audit_score' }] },
  ]);
  expect((await registry.submit({ audit_score: 3 })).values).toEqual({ audit_score: 3 });
  await install(`${declaring(SCORE)} // edited`);
  expect(registry.publish({ fields: [field('name')] })[0].outcome).toBe('unchanged');
  await registry.restart();
  await registry.workspace.extensions.ready();
  expect(registry.workspace.profiles.get('Test').version).toBe(version);
});

it('runs each migration once and in order, under the rules of its own module', async () => {
  const { registry, id, install } = await withRecord();
  const rules = extension("validate() { this.widget('name').setValue('Seen'); }");
  await install(declaring(SCORE, changing(10, 'n * 10') + changing(2, 'n + 1')) + rules);
  expect(registry.whole(id)).toEqual({ name: 'Seen', audit_score: 10 });
  await registry.restart();
  await install(declaring(SCORE, changing(10, 'n * 10') + changing(2, 'n + 1') + changing(11, 'n + 5')));
  expect(registry.whole(id).audit_score).toBe(15);
});

it('applies nothing when a migration fails, says where, and goes on once it is mended', async () => {
  const { registry, id, install, errors } = await withRecord();
  await install(declaring(SCORE, changing(1, 'n + 1') + changing(2, "'many'")));
  expect(await errors()).toEqual([expect.stringMatching(/^audit\.ts, line 3: .*Migration 2 failed: .*score/)]);
  expect(registry.logged()).toHaveLength(1);
  expect([registry.model().fields.has('audit_score'), registry.whole(id)]).toEqual([false, { name: 'One' }]);
  await install(declaring(SCORE, changing(1, 'n + 1') + changing(2, 'n + 1')));
  expect([await errors(), registry.whole(id).audit_score]).toEqual([[null], 2]);
});

it('migrates a record that already breaks another rule', async () => {
  const { registry, id, install } = await withRecord();
  registry.publish({ fields: [field('name'), field('new', 'text', { required: true })] });
  await install(declaring(SCORE, changing(1, '7')));
  expect(registry.whole(id).audit_score).toBe(7);
});

it('retires a field that is no longer declared, and keeps its values', async () => {
  const { registry, id, install } = await withRecord();
  await install(declaring(SCORE, changing(1, '7')));
  await install(declaring([field('grade')]));
  expect([registry.model().fields.has('audit_score'), registry.whole(id).audit_score]).toEqual([false, 7]);
});

it('refuses a wrong field, and a namespace that another module has', async () => {
  const { install, errors } = await withRecord();
  await install(declaring([field('score', 'nonsense')]));
  await install(declaring(SCORE), 'second.ts');
  expect(await errors()).toEqual([
    expect.stringContaining('audit_score'),
    expect.stringContaining('audit.ts already has'),
  ]);
});

it('waits for its profile', async () => {
  const { registry, install } = await withRecord();
  await install(declaring(SCORE, '', 'Later'));
  registry.publish({ key: 'Later', label: 'Later' });
  await registry.workspace.extensions.ready();
  expect(registry.workspace.profiles.model('Later', 'Thing').fields.has('audit_score')).toBe(true);
});

it("lets no form's hook write records", async () => {
  const { registry, install } = await withRecord();
  await install(extension("postInit() { this.log(__host(JSON.stringify(['createRecord', 'Thing', {}]))); }"));
  await registry.open();
  expect(registry.list()).toHaveLength(1);
});

it("travels in a bundle, and migrates the target's records but not the bundle's", async () => {
  const [source, target] = [await withRecord(), await withRecord()];
  await source.install(declaring(SCORE, changing(1, 'n + 1')));
  const bytes = await bundleOf(source.registry.workspace, { records: [{ entity: 'Thing' }] });
  const { workspace } = target.registry;
  await take(workspace, bytes);
  expect(recordsOf(workspace).map(({ values }) => values.audit_score)).toEqual([1, 1]);
  const once = stateOf(workspace);
  await take(workspace, bytes);
  expect(stateOf(workspace)).toEqual(once);
  const fresh = emptyWorkspace();
  await take(fresh, bytes);
  expect(await bundleOf(fresh)).toEqual(bytes);
});
