import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, it, onTestFinished } from 'vitest';
import { typingsFor } from '../extensions/authoring';
import { Log } from '../logs/log';
import { clearSearchIndex } from '../search/segments';
import { writeProperty } from '../store/properties';
import { explainError } from '../store/storage-error';
import { field, temporaryFolder, TestRegistry } from '../testing/registry';
import { initWorkspace } from './init';
import { WindowLock } from './window-lock';
import { Workspace } from './workspace';

it('has samples that all pass their own extensions, and the typings that are committed', async () => {
  const folder = temporaryFolder();
  await initWorkspace(folder, { samples: true });
  const workspace = Workspace.open(folder);
  onTestFinished(() => workspace.close());
  const models = workspace.profiles.allModels();
  expect(workspace.profiles.all().map(({ key }) => key)).toEqual([
    'Informal_Settlement',
    'Local_Government',
    'Rural_Agriculture',
  ]);
  // An entity that only defines tenure attributes has no records.
  for (const model of models.filter(({ entity }) => entity.listed !== false)) {
    expect(new Set(workspace.list.page(model, {}, 0, 500).map((row) => row.unchecked))).toEqual(new Set([null]));
  }
  expect(await workspace.inspector.summaries()).toMatchObject(
    Array.from({ length: 11 }, () => ({ state: 'on', error: null, warnings: [] })),
  );
  expect(readFileSync('extensions/fieldstone.d.ts', 'utf8')).toBe(typingsFor(models));
});

it('writes through a log that survives a power cut', () => {
  const { $client: sqlite } = new TestRegistry({}).workspace.database;
  expect([sqlite.pragma('journal_mode', { simple: true }), sqlite.pragma('synchronous', { simple: true })]).toEqual([
    'wal',
    2,
  ]);
});

it('keeps the form and writes nothing when the disk is full', async () => {
  const registry = new TestRegistry({ fields: [field('a', 'long_text')] });
  const { $client: sqlite } = registry.workspace.database;
  const form = await registry.open();
  await form.answer({ a: 'word '.repeat(50_000) });
  sqlite.pragma('max_page_count = 1');
  expect(explainError(await form.trySave().catch((error) => error)).message).toContain('The disk is full');
  expect(registry.list()).toEqual([]);
  sqlite.pragma('max_page_count = 100000');
  expect((await form.save()).values.a).toHaveLength(249_999);
});

it('refuses a newer or foreign database, and leaves it untouched', async () => {
  const folder = temporaryFolder();
  const path = join(folder, 'fieldstone.db');
  await initWorkspace(folder, { samples: false });
  for (const [pragma, message] of [
    ['user_version = 999', 'written by a newer Fieldstone'],
    ['application_id = 1', 'not a Fieldstone database'],
  ]) {
    new Sqlite(path).exec(`PRAGMA ${pragma}`).close();
    const before = readFileSync(path);
    expect(() => Workspace.open(folder)).toThrow(message);
    expect(readFileSync(path).equals(before)).toBe(true);
  }
});

it('fills the search index when a migration asks for that', async () => {
  const registry = new TestRegistry({ fields: [field('name')] });
  await registry.submit({ name: 'Wanjiru' });
  clearSearchIndex(registry.workspace.database, registry.model().num);
  writeProperty(registry.workspace.database, 'needsIndexing', true);
  expect(registry.list({ search: 'wan' })).toEqual([]);
  await registry.restart();
  expect(registry.list({ search: 'wan' })).toHaveLength(1);
});

it('is open in one app at a time', () => {
  const folder = temporaryFolder();
  const lock = new WindowLock(folder);
  expect(() => new WindowLock(folder, 'farms.fieldstone')).toThrow('is already open');
  expect([lock.takeKnock(), lock.takeKnock()]).toEqual(['farms.fieldstone', null]);
  lock.release();
  new WindowLock(folder).release();
});

it('rotates its log, keeps to its level, and reads past half a line', () => {
  const folder = temporaryFolder();
  const log = new Log(
    folder,
    () => 'warn',
    () => {},
  );
  for (let count = 0; count < 2000; count += 1) log.write('warn', 'x'.repeat(4000));
  const sizes = readdirSync(folder).map((name) => statSync(join(folder, name)).size);
  expect(sizes).toHaveLength(5);
  expect(Math.max(...sizes)).toBeLessThan(1.01 * 2 ** 20);
  writeFileSync(join(folder, 'fieldstone.log'), '{"time":"20\n');
  log.write('error', 'kept');
  log.write('info', 'dropped');
  expect(log.recent(2).map(({ message }) => message)).toEqual(['kept', '{"time":"20']);
});
