import { expect, it } from 'vitest';
import { altered, bundleOf, emptyWorkspace, take } from '../bundles/testing/sharing';
import { outsideDependants } from '../design/outside-dependants';
import { perform } from '../operations/dispatch';
import { entityOf, field, ORIGIN, TestRegistry } from '../testing/registry';
import { TemplateStore } from './template-store';
import { listTemplates, saveTemplate } from './templates';
import { templateOf, text } from './testing/printing';

const profile = (phone = {}) => ({
  fields: [field('name'), field('owner', 'link', { entity: 'Person' })],
  entities: [entityOf('Person', [field('name'), field('phone', 'text', phone)])],
});
const DEED = templateOf([text('Call ', { value: 'owner/phone' })]);
const save = (workspace, template) => saveTemplate(workspace, workspace.profiles.get('Test'), template, ORIGIN);

function mistakesOf(work) {
  try {
    work();
  } catch ({ details, message }) {
    return details.length > 0 ? details.map(({ field: place, message: own }) => `${place}: ${own}`) : [message];
  }
  return [];
}

it('names the place of each mistake in a file', () => {
  const columns = { type: 'columns', columns: [{ blocks: [] }, { blocks: [{ type: 'map', value: 'shape' }] }] };
  expect(
    mistakesOf(() => templateOf([text('a', 5), columns, { type: 'script' }], { page: { colour: 'red' } })),
  ).toEqual([
    'page › colour: Give a colour such as #1f4e46',
    'Body › 1. Text › Part 2: Give a text, { "text": … } or { "value": … }',
    'Body › 2. Columns › Column 2 › 1. Map › height: This is missing',
    'Body › 3. Block › type: There is no such type of block',
  ]);
  expect(mistakesOf(() => templateOf([], { formatVersion: 2 }))[0]).toContain('newer template format 2');
  const deep = Array.from({ length: 5000 }).reduce((blocks) => [{ type: 'repeat', rows: 'owner', blocks }], []);
  expect(mistakesOf(() => templateOf(deep))[0]).toContain('nested too deeply');
});

it('refuses a template that does not suit its profile, or takes the name of another', () => {
  const { workspace } = new TestRegistry(profile());
  const table = { type: 'table', rows: 'owner', columns: [{ value: 'age' }] };
  const wrong = templateOf([
    text({ value: 'name/x' }, { value: '@page' }),
    { type: 'map', value: 'name', height: 50 },
    table,
  ]);
  expect(mistakesOf(() => save(workspace, wrong))).toEqual([
    'Body › 1. Text: “name” does not lead to other records.',
    'Body › 1. Text: Page numbers can only be in the header or footer.',
    'Body › 2. Map: “name” is not a geometry.',
    'Body › 3. Table: Person has no field “age”.',
  ]);
  save(workspace, DEED);
  expect(() => save(workspace, { ...DEED, key: 'other', label: 'deed' })).toThrow('already have a template named');
  expect(() => save(workspace, { ...DEED, key: 'DEED', label: 'Other' })).toThrow('is too like');
});

it('logs each save and deletion with the version that it replaces', () => {
  const { workspace } = new TestRegistry(profile());
  const start = workspace.changes.latest();
  const renamed = { ...DEED, label: 'Title deed' };
  const [first, same, second] = [DEED, DEED, renamed].map((template) => save(workspace, template));
  new TemplateStore(workspace).delete('Test', 'deed', ORIGIN);
  expect(same).toBe(first);
  expect([1, 2, 3, 4].map((step) => workspace.changes.get(start + step))).toMatchObject([
    {
      action: 'template',
      profile: 'Test',
      record: '@template/Test/deed',
      parents: [],
      data: { key: 'deed', template: DEED },
    },
    { parents: [first], data: { template: renamed } },
    { parents: [second], data: { key: 'deed', template: null } },
    undefined,
  ]);
});

it("keeps a draft apart from the template, and does not save it over another's work unasked", async () => {
  const { workspace } = new TestRegistry(profile());
  const run = (name, input) =>
    perform(`documents.${name}`, { profile: 'Test', ...input }, { workspace, origin: ORIGIN, app: { changed() {} } });
  const draft = { template: { ...DEED, label: 'Mine' }, replaces: save(workspace, DEED) };
  await run('keepDraft', { key: 'deed', draft });
  const theirs = save(workspace, { ...DEED, label: 'Theirs' });
  expect((await run('saveTemplate', draft)).error.code).toBe('conflict');
  expect((await run('template', { key: 'deed' })).data).toMatchObject({ template: { label: 'Theirs' }, draft });
  await run('saveTemplate', { ...draft, replaces: theirs });
  expect((await run('template', { key: 'deed' })).data).toMatchObject({ template: { label: 'Mine' }, draft: null });
});

it('warns before a field that it prints is retired, and shows the mistake afterwards, also in a bundle', async () => {
  const registry = new TestRegistry(profile());
  const { workspace } = registry;
  save(workspace, DEED);
  const naming = (target) =>
    outsideDependants(workspace, workspace.profiles.get('Test'), { entity: 'Person', ...target });
  expect(await naming({ kind: 'field', field: 'phone' })).toEqual([{ kind: 'Template', place: 'Deed' }]);
  expect(await naming({ kind: 'entity' })).toHaveLength(1);
  expect(await naming({ kind: 'field', field: 'name' })).toEqual([]);
  registry.publish(profile({ active: false }));
  const message = 'The field “phone” has been retired.';
  expect(listTemplates(workspace, workspace.profiles.get('Test'))[0].mistakes).toMatchObject([{ message }]);
  expect((await take(emptyWorkspace(), await bundleOf(workspace))).notes).toEqual([
    { place: 'Template “Deed” › Body › 1. Text', message },
  ]);
});

it('travels in a bundle, and arrives as a logged change', async () => {
  const { workspace } = new TestRegistry(profile());
  save(workspace, DEED);
  const [bytes, target] = [await bundleOf(workspace), emptyWorkspace()];
  await expect(take(target, altered(bytes, { 'templates/deed.json': '{}' }))).rejects.toThrow(
    'templates/deed.json in test.fieldstone',
  );
  const report = await take(target, altered(bytes, { 'templates/old.docx': 'x' }));
  expect(report.bundle.changes).toEqual(['Adds the document template “Deed”']);
  expect(report.notes).toMatchObject([{ place: 'templates/old.docx' }]);
  expect(new TemplateStore(target).of('Test')).toEqual([DEED]);
  expect(target.changes.get(target.changes.latest())).toMatchObject({ action: 'template', source: 'import' });
  expect((await take(target, bytes)).outcome).toBe('unchanged');
});

it('travels under a key that Windows takes for a device', async () => {
  const { workspace } = new TestRegistry(profile());
  save(workspace, { ...DEED, key: 'aux' });
  const target = emptyWorkspace();
  await take(target, await bundleOf(workspace));
  expect(new TemplateStore(target).get('Test', 'aux').label).toBe('Deed');
});
