import { lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { watchOf } from '../jobs/watch';
import { inTransaction } from '../store/database';
import { entityOf, field, ORIGIN, temporaryFolder, TestRegistry } from '../testing/registry';
import { Workspace } from '../workspace/workspace';
import { exportRecords } from './export-records';
import { exported, jsonOf } from './testing/exporting';

async function many(count) {
  const registry = new TestRegistry({ fields: [field('name')] });
  const { workspace } = registry;
  await workspace.extensions.ready();
  inTransaction(workspace.database, () => {
    for (let index = 0; index < count; index += 1)
      workspace.runner.submitNow(registry.model(), { name: `n${index} ${'x'.repeat(300)}` }, ORIGIN);
  });
  return registry;
}

test('what another program writes meanwhile is not in the file', async () => {
  const registry = await many(450);
  const before = await jsonOf(registry);
  const other = Workspace.open(registry.folder);
  onTestFinished(() => other.close());
  await other.extensions.ready();
  const watch = (_step, done) =>
    done === 100 &&
    other.runner.submitNow(other.profiles.model('Test', 'Thing'), { name: 'new' }, ORIGIN, before[449].id);
  expect(await jsonOf(registry, { watch })).toEqual(before);
  expect((await jsonOf(registry))[449].values.name).toBe('new');
});

test.each([{ format: 'csv' }, { format: 'xlsx' }, { format: 'xlsx', attachments: true }])(
  'Cancel leaves the earlier file as it was, and nothing else: %j',
  async (options) => {
    const registry = await many(450);
    const folder = temporaryFolder();
    const path = join(folder, 'out');
    writeFileSync(path, 'earlier');
    let calls = 0;
    const watch = watchOf(
      () => {},
      () => ++calls > 4,
    );
    await expect(exportRecords(registry.workspace, registry.model(), options, path, watch)).rejects.toMatchObject({
      code: 'cancelled',
    });
    expect(readdirSync(folder)).toEqual(['out']);
    expect(readFileSync(path, 'utf8')).toBe('earlier');
    await registry.submit({ name: 'The workspace is still usable' });
  },
);

test('a place that is no file is named, and a link stays a link', async () => {
  const registry = await many(1);
  const folder = temporaryFolder();
  const to = (path) => exportRecords(registry.workspace, registry.model(), { format: 'csv' }, path);
  await expect(to(folder)).rejects.toThrow('is a folder');
  await expect(to(join(folder, 'no', 'a.csv'))).rejects.toThrow(`There is no folder ${join(folder, 'no')}.`);
  writeFileSync(join(folder, 'real.csv'), '');
  symlinkSync(join(folder, 'real.csv'), join(folder, 'link.csv'));
  await to(join(folder, 'link.csv'));
  expect(lstatSync(join(folder, 'link.csv')).isSymbolicLink()).toBe(true);
  expect(readFileSync(join(folder, 'real.csv'), 'utf8')).toContain('id,name');
});

test('a zip holds the table, and each attachment once under a safe name', async () => {
  const registry = new TestRegistry({
    fields: [field('photo', 'photo'), field('rows', 'children', { entity: 'Row' })],
    entities: [entityOf('Row', [field('scan', 'file')])],
  });
  const { files } = registry.workspace;
  const [picture, small, scan, lost] = await Promise.all(
    ['picture', 'small', 'scan', 'lost'].map((text) => files.add(Buffer.from(text))),
  );
  const photo = [{ hash: picture, name: 'Côte.jpg', size: 7, thumbnail: small }];
  await registry.submit({ photo, rows: [{ scan: [{ hash: scan, name: '../a:b.txt', size: 4 }] }] });
  await registry.submit({ photo, rows: [{ scan: [{ hash: lost, name: 'lost.pdf', size: 4 }] }] });
  await files.remove(lost);

  const { bytes, report } = await exported(registry, 'csv', { attachments: true });
  const held = Object.entries(unzipSync(bytes)).map(([path, content]) => [path, Buffer.from(content).toString()]);
  expect(held).toEqual([
    ['Thing.csv', (await exported(registry, 'csv')).text],
    [`files/${picture}/Côte.jpg`, 'picture'],
    [`files/${small}/thumbnail.jpg`, 'small'],
    [`files/${scan}/__a_b.txt`, 'scan'],
  ]);
  expect(report).toEqual({ records: 2, attachments: 2, missing: ['lost.pdf'] });
});
