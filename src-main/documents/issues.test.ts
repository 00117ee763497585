import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { FieldstoneError } from '../../src-shared/errors';
import { UNWATCHED } from '../jobs/watch';
import { perform } from '../operations/dispatch';
import { field, ORIGIN, temporaryFolder, TestRegistry } from '../testing/registry';
import { issuesOf } from './issues';
import { saveDocuments } from './save-document';
import { chooseTemplate } from './templates';
import { templateOf } from './testing/printing';

const office = () => new TestRegistry({ fields: [field('name'), field('way')], entity: { title: '${name}' } });
const THINGS = { profile: 'Test', entity: 'Thing' };

async function run({ workspace }, name, input, origin = ORIGIN) {
  const reply = await perform(name, input, { workspace, origin, watch: UNWATCHED });
  if (reply.error) throw new Error(reply.error.message);
  return reply.data;
}

const make = (registry, ids) => run(registry, 'documents.make', { ...THINGS, template: 'Record sheet', ids });
const issue = async (registry, ids, origin) =>
  run(registry, 'documents.issue', { file: (await make(registry, ids)).file, way: 'printed' }, origin);
const save = ({ workspace }, ids, path, options = {}) => {
  const model = workspace.profiles.model('Test', 'Thing');
  return saveDocuments(workspace, { ...chooseTemplate(workspace, model), model, ids, ...options }, path);
};

it('notes an issued document under the version that it shows, and a preview nowhere', async () => {
  const registry = office();
  const [first, other] = [await registry.submit({ name: 'Old' }), await registry.submit({ name: 'Other' })];
  const { file } = await make(registry, [first.id, other.id]);
  expect(issuesOf(registry.workspace, first.id)).toEqual([]);
  await registry.submit({ name: 'New' }, { id: first.id });
  await run(registry, 'documents.issue', { file, way: 'saved' });

  const sha256 = createHash('sha256')
    .update(readFileSync(registry.workspace.transfers.pathOf(file)))
    .digest('hex');
  const [newer, older] = await run(registry, 'records.history', { ...THINGS, id: first.id });
  expect(newer.issued).toBeUndefined();
  expect(older.issued).toMatchObject([
    {
      way: 'saved',
      author: 'Tester',
      template: { label: 'Record sheet' },
      recordVersion: first.version,
      sha256,
      recordsInFile: 2,
    },
  ]);
  expect(issuesOf(registry.workspace, other.id)).toHaveLength(1);
});

it('leaves the record, its versions, restoring and merging as they were', async () => {
  const registry = office();
  const first = await registry.submit({ name: 'Old', way: 'north' });
  const form = await registry.open({ record: first.id });
  const stored = registry.workspace.records.stored(first.id);
  await issue(registry, [first.id]);
  expect(registry.workspace.records.stored(first.id)).toEqual(stored);

  await registry.submit({ name: 'Theirs' }, { id: first.id });
  await issue(registry, [first.id], { author: 'Printer', source: 'form' });
  await form.answer({ name: 'Mine' });
  expect(await form.trySave()).toMatchObject({ status: 'conflict', author: 'Tester' });
  await registry.restoreVersion(first.id, first.version);
  expect(registry.whole(first.id)).toEqual({ name: 'Old', way: 'north' });
  expect(registry.history(first.id).map(({ action }) => action)).toEqual(['update', 'update', 'create']);
});

it("issues neither a designer's trial nor a record in the bin", async () => {
  const registry = office();
  const { id } = await registry.submit({ name: 'Plot' });
  const { file } = await run(registry, 'documents.try', { profile: 'Test', template: templateOf([]), id });
  await expect(run(registry, 'documents.issue', { file, way: 'saved' })).rejects.toThrow('only a trial');
  await registry.delete([id]);
  await expect(make(registry, [id])).rejects.toThrow('“Plot” is in the bin');
});

it('writes and notes nothing after a flaw or Cancel, and spares the file that was there', async () => {
  const registry = office();
  const ids = [(await registry.submit({ name: 'Ann' })).id, (await registry.submit({ name: '王' })).id];
  const folder = temporaryFolder();
  const path = join(folder, 'out.pdf');
  writeFileSync(path, 'earlier');
  await expect(save(registry, ids, path)).rejects.toMatchObject({ details: [{ field: '王' }] });
  const watch = (_label, done) => {
    if (done === 1) throw new FieldstoneError('cancelled', 'Cancelled');
  };
  await expect(save(registry, ids, folder, { each: true, allowFlaws: true, watch })).rejects.toThrow('Cancelled');
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['out.pdf'], 'earlier']);
  await save(registry, ids, path, { preview: true });
  expect(issuesOf(registry.workspace, ids[0])).toEqual([]);
  const [{ sha256 }] = await save(registry, ids, path, { allowFlaws: true });
  expect(issuesOf(registry.workspace, ids[0])).toMatchObject([{ sha256 }]);
});

it('gives each record a file of its own, inside the folder, whatever it is called', async () => {
  const registry = office();
  const ids = [];
  for (const name of ['A/1', 'a/1', '../../up']) ids.push((await registry.submit({ name })).id);
  const folder = join(temporaryFolder(), 'deeds');
  await save(registry, ids, folder, { each: true });
  expect(readdirSync(folder).toSorted()).toEqual(['A_1.pdf', '__.._up.pdf', 'a_1 (2).pdf']);
});
