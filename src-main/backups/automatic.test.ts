import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { afterEach, expect, it, vi } from 'vitest';
import { UNWATCHED } from '../jobs/watch';
import { WORKSPACE_FORMAT_VERSION } from '../store/database';
import { temporaryFolder } from '../testing/registry';
import { Workspace } from '../workspace/workspace';
import { DailyClock } from './daily-clock';
import { makeDailyBackup } from './make-backup';
import { Shelf } from './shelf';
import { Deeds, namesIn, restore, treeOf } from './testing/backing-up';

const DAY = 24 * 3_600_000;

afterEach(() => void vi.useRealTimers());

it('makes one backup a day, with no second copy of the attachments', async () => {
  const deeds = await Deeds.open();
  vi.setSystemTime('2030-06-15T12:00');
  const path = await makeDailyBackup(deeds, UNWATCHED);
  expect(await makeDailyBackup(deeds, UNWATCHED)).toBe(null);
  expect(gunzipSync(readFileSync(path)).includes('The deed of First')).toBe(false);
  const folder = temporaryFolder();
  expect(await restore(path, folder)).toMatchObject({ attachments: 1, warnings: [] });
  expect(await namesIn(folder)).toEqual(['First']);
});

it('keeps the last week and four weeks before it, whatever the clock does', () => {
  const shelf = new Shelf(temporaryFolder());
  mkdirSync(shelf.folder);
  writeFileSync(join(shelf.folder, 'mine.fsbackup'), '');
  for (let day = 1; day <= 60; day += 1) {
    // On the 57th day the clock falls back by twenty years.
    vi.setSystemTime(new Date('2030-01-01T12:00').getTime() + (day < 57 ? day : day - 7300) * DAY);
    expect(shelf.isDailyDue()).toBe(true);
    writeFileSync(shelf.nextPath('daily'), '');
    shelf.rotate();
    expect(shelf.isDailyDue()).toBe(false);
  }
  expect(shelf.list().map(({ serial }) => serial)).toEqual([60, 59, 58, 57, 56, 55, 54, 50, 43, 36, 29]);
  expect(readdirSync(shelf.folder)).toContain('mine.fsbackup');
});

it('tries again after a failure, and says why until then', async () => {
  const { workspace } = await Deeds.open();
  const shelf = new Shelf(workspace.folder);
  vi.useFakeTimers({ now: new Date('2030-06-15T08:00') });
  let attempts = 0;
  const backUp = async () => {
    if ((attempts += 1) === 1) return { error: { message: 'The disk is full.' } };
    writeFileSync(shelf.nextPath('daily'), '');
    return { data: null };
  };
  const clock = new DailyClock(workspace, backUp, () => {});
  clock.start();
  await vi.advanceTimersByTimeAsync(60_000);
  expect([attempts, clock.problem]).toEqual([1, 'The disk is full.']);
  await vi.advanceTimersByTimeAsync(DAY / 2);
  expect([attempts, clock.problem]).toEqual([2, null]);
  await vi.advanceTimersByTimeAsync(DAY / 2);
  clock.stop();
  await vi.advanceTimersByTimeAsync(DAY);
  expect(shelf.list()).toHaveLength(2);
});

/** A workspace as the first migration alone leaves it. */
function earlierWorkspace() {
  const folder = temporaryFolder();
  const migrations = join(import.meta.dirname, '..', 'store', 'migrations');
  new Sqlite(join(folder, 'fieldstone.db'))
    .exec(readFileSync(join(migrations, readdirSync(migrations).toSorted()[0]), 'utf8'))
    .exec(`PRAGMA application_id = ${0x464c4453}; PRAGMA user_version = 1; PRAGMA journal_mode = WAL`)
    .exec(`INSERT INTO properties VALUES ('settings', '{"workspaceName":"Old"}')`)
    .close();
  return folder;
}

function versionOf(path) {
  const sqlite = new Sqlite(path);
  const version = sqlite.pragma('user_version', { simple: true });
  sqlite.close();
  return version;
}

it('keeps the database as it was before a migration, once', async () => {
  const folder = earlierWorkspace();
  for (const _time of [1, 2]) await Workspace.open(folder).close();
  const [copy, ...others] = new Shelf(folder).list();
  expect([copy.kind, versionOf(copy.path), others]).toEqual(['upgrade', 1, []]);
  const restored = temporaryFolder();
  expect((await restore(copy.path, restored)).workspaceName).toBe('Old');
  expect(versionOf(join(restored, 'fieldstone.db'))).toBe(WORKSPACE_FORMAT_VERSION);
});

it('does not migrate what it could not back up', () => {
  const folder = earlierWorkspace();
  writeFileSync(join(folder, 'backups'), '');
  const before = treeOf(folder);
  expect(() => Workspace.open(folder)).toThrow('must be backed up before it is upgraded');
  expect(treeOf(folder)).toEqual(before);
});
