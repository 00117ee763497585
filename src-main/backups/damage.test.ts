import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { UNWATCHED } from '../jobs/watch';
import { Office } from '../operations/testing/office';
import { ensureWorkspace } from '../workspace/init';
import { UserFolder } from '../workspace/user-folder';
import { Workspace } from '../workspace/workspace';
import { checkAtStart, noteDamage, notedDamage } from './damage';
import { makeDailyBackup } from './make-backup';
import { recoverFiles } from './recover-files';
import { Shelf } from './shelf';
import { Deeds, overwrite, stage } from './testing/backing-up';
import { verifyWorkspace } from './verify';

const PAGE = 8192;
const DAMAGED = 'database is damaged';

const databaseOf = (folder) => join(folder, 'fieldstone.db');
const verify = ({ workspace }) => verifyWorkspace(workspace, UNWATCHED);
const messages = async (deeds) => (await verify(deeds)).problems.map(({ message }) => message);

describe('verify', () => {
  it('names a missing or damaged attachment with its record, until it is back', async () => {
    const deeds = await Deeds.open();
    const { path } = await deeds.backUp();
    expect(await verify(deeds)).toMatchObject({ ok: true, records: 1, attachments: 1, problems: [], warnings: [] });
    rmSync(deeds.attachment);
    expect(await messages(deeds)).toEqual(['Thing “First”: The attachment “First.txt” is missing.']);
    expect(await recoverFiles(deeds.workspace, { path }, UNWATCHED)).toBe(1);
    expect(await messages(deeds)).toEqual([]);
    writeFileSync(deeds.attachment, 'The deed of Fiend');
    expect(await messages(deeds)).toEqual(['Thing “First”: The attachment “First.txt” is damaged.']);
    await deeds.workspace.files.add(Buffer.from('The deed of First'));
    expect((await verify(deeds)).ok).toBe(true);
  });

  it('only warns of a lost attachment that its record has given up', async () => {
    const deeds = await Deeds.open();
    rmSync(deeds.attachment);
    await deeds.submit({ scan: null }, { id: deeds.list()[0].id });
    expect(await verify(deeds)).toMatchObject({ ok: true, warnings: [expect.stringContaining('History names 1')] });
  });

  it('finds a record that is not what its history adds up to', async () => {
    const deeds = await Deeds.open();
    deeds.workspace.database.$client.exec("UPDATE records SET data = json_set(data, '$.name', 'Forged')");
    expect(await messages(deeds)).toEqual(['Thing “Forged” is not what its history adds up to.']);
  });

  it('builds the search index again where it lacks a record', async () => {
    const deeds = await Deeds.open();
    deeds.workspace.database.$client.exec('DELETE FROM search_recent');
    expect((await verify(deeds)).warnings).toEqual([expect.stringContaining('lacks 1 record')]);
    expect([deeds.list({ search: 'first' }).length, (await verify(deeds)).warnings]).toEqual([1, []]);
  });
});

describe('the check at start', () => {
  it.each([
    ['emptied', () => ''],
    ['cut short', (bytes) => bytes.subarray(0, 5 * PAGE)],
    ['without its header', (bytes) => bytes.fill(0, 0, 100)],
    ['overwritten in the middle', (bytes) => bytes.fill(7, 3 * PAGE, 4 * PAGE)],
    [
      'garbled within a value',
      (bytes) => Buffer.from(bytes.toString('latin1').replaceAll('"First"', '"First\0'), 'latin1'),
    ],
  ])('finds a database that is %s, and leaves it as it is', async (_name, damage) => {
    const { folder, workspace } = await Deeds.open();
    await workspace.close();
    overwrite(databaseOf(folder), damage);
    const before = readFileSync(databaseOf(folder));
    expect(() => checkAtStart(folder)).toThrow(DAMAGED);
    expect(readFileSync(databaseOf(folder)).equals(before)).toBe(true);
  });

  it('makes no empty workspace in place of one that has lost its database', async () => {
    const { folder, workspace } = await Deeds.open();
    await makeDailyBackup({ folder }, UNWATCHED);
    await workspace.close();
    rmSync(databaseOf(folder));
    await ensureWorkspace(folder, new UserFolder(folder));
    expect(() => Workspace.open(folder)).toThrow('fieldstone.db is missing');
  });

  it('reads little of a large database, until the daily backup has found damage in it', async () => {
    const { folder, workspace } = await Deeds.open();
    workspace.database.$client.exec(`CREATE TABLE ballast (text);
      WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 10000)
      INSERT INTO ballast SELECT printf('%1000d', i) FROM n`);
    await workspace.close();
    noteDamage(folder, 'A false alarm');
    checkAtStart(folder);
    expect(notedDamage(folder)).toBe(null);

    overwrite(databaseOf(folder), (bytes) => bytes.fill(0, 700 * PAGE, 701 * PAGE));
    checkAtStart(folder);
    await expect(makeDailyBackup({ folder }, UNWATCHED)).rejects.toThrow(DAMAGED);
    expect(new Shelf(folder).list()).toEqual([]);
    expect(() => checkAtStart(folder)).toThrow(DAMAGED);
  });
});

describe('an app', () => {
  async function withBackup() {
    const office = await Office.open();
    const { admin } = await office.founder();
    const { folder } = office.app;
    const path = await makeDailyBackup({ folder }, UNWATCHED);
    const staged = async (into = folder) => ({ folder: into, stage: (await stage(path, into)).stage });
    return { office, admin, folder, staged };
  }

  it('lets only an administrator restore over a sound workspace, and ends every sign-in', async () => {
    const { office, admin, staged } = await withBackup();
    const { visitor: officer } = await office.invited(admin, 'officer');
    const input = await staged();
    for (const other of [office.visitor(), officer])
      expect(await other.outcome('restore.finish', input)).toBe('forbidden');
    expect(await admin.outcome('restore.discard', { ...input, stage: 'files' })).toBe('bad_input');
    await admin.call('restore.finish', input);
    expect(await admin.outcome('app.state')).toBe('unauthenticated');
    expect(office.workspace.users.all().map(({ name }) => name)).not.toContain('Sample officer');
  });

  it('makes a new workspace of a backup with no sign-in, but never over another', async () => {
    const { office, folder, staged } = await withBackup();
    await office.visitor().call('restore.finish', await staged(join(office.folder, 'new')));
    expect(office.workspace.folder).toBe(join(office.folder, 'new'));
    expect(await office.visitor().outcome('restore.finish', await staged(folder))).toBe('refused');
  });

  it('takes nothing in on a damaged workspace, and can open it anyway or restore it', async () => {
    const { office, folder, staged } = await withBackup();
    const sqlite = office.workspace.database.$client;
    const page = sqlite.prepare("SELECT rootpage FROM sqlite_schema WHERE name = 'mappings'").pluck().get();
    await office.app.close();
    overwrite(databaseOf(folder), (bytes) => bytes.fill(0, (page - 1) * PAGE, page * PAGE));
    office.start();
    const [visitor, standIn] = [office.visitor(), office.workspace.folder];
    expect(await visitor.call('restore.rescue')).toMatchObject({ folder, shelf: [{ kind: 'daily' }] });
    await expect(office.founder()).rejects.toMatchObject({ code: 'storage' });

    await visitor.call('restore.openAnyway');
    expect(await visitor.call('auth.door')).toMatchObject({ isDamaged: false, organisation: 'Sample Office' });
    expect([existsSync(standIn), notedDamage(folder)]).toEqual([false, expect.any(String)]);
    expect(await messages(office)).toContainEqual(expect.stringContaining(DAMAGED));

    await office.restart();
    await office.visitor().call('restore.finish', await staged());
    expect([office.app.damage, notedDamage(folder), await messages(office)]).toEqual([null, null, []]);
  });
});
