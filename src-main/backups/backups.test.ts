import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FieldstoneError } from '../../src-shared/errors';
import { UNWATCHED, watchOf } from '../jobs/watch';
import { fleet, meet } from '../sync/testing/fleet';
import { field, temporaryFolder } from '../testing/registry';
import { Workspace } from '../workspace/workspace';
import { backupBytes, entryOf, readBackup } from './backup-file';
import { makeDailyBackup } from './make-backup';
import { placeOf } from './stored-files';
import { Deeds, namesIn, opened, overwrite, restore, stage, treeOf } from './testing/backing-up';

const MANIFEST = {
  workspaceFormat: 1,
  release: '0.1.0',
  workspaceName: 'Made up',
  madeAt: '2020-01-01T00:00:00Z',
  hasAttachments: true,
};
const madeUp = (manifest, ...names) =>
  buffer(
    backupBytes(
      { ...MANIFEST, ...manifest },
      (async function* () {
        for (const name of names) yield entryOf(name, Buffer.from('x'));
      })(),
    ),
  );
const replaced = (bytes, from, to) =>
  gzipSync(Buffer.from(gunzipSync(bytes).toString('latin1').replace(from, to), 'latin1'));

describe('a backup', () => {
  it('brings back records, attachments and extensions in a missing folder, and opens with tar', async () => {
    const deeds = await Deeds.open();
    await deeds.add('Photo', randomBytes(3 * 2 ** 20));
    const { path, ...report } = await deeds.backUp();
    expect(report).toMatchObject({ records: 2, attachments: 2, extensions: 2, encrypted: false, warnings: [] });
    expect(readdirSync(dirname(path))).toEqual(['deeds.fsbackup']);
    const folder = join(temporaryFolder(), 'not', 'there');
    expect(await restore(path, folder)).toMatchObject({ records: 2, attachments: 2, kept: null, warnings: [] });
    expect(await namesIn(folder)).toEqual(['First', 'Photo']);

    const unpacked = temporaryFolder();
    expect(spawnSync('tar', ['-xzf', path, '-C', unpacked]).status).toBe(0);
    for (const copy of [folder, unpacked])
      for (const part of ['files', 'extensions'])
        expect(treeOf(join(copy, part))).toEqual(treeOf(join(deeds.folder, part)));
  });

  it('is of one moment, while saves go on', async () => {
    const deeds = await Deeds.open();
    const saves = [];
    const { path, records } = await deeds.backUp({}, () => void saves.push(deeds.submit({ name: 'Later' })));
    await Promise.all(saves);
    expect(deeds.list().length).toBeGreaterThan(2);
    const folder = temporaryFolder();
    await restore(path, folder);
    expect([records, await namesIn(folder)]).toEqual([1, ['First']]);
  });

  it('opens only with its passphrase, and only whole', async () => {
    const deeds = await Deeds.open();
    await deeds.add('Photo', randomBytes(200_000));
    const { path } = await deeds.backUp({ passphrase: 'right' });
    const folder = join(temporaryFolder(), 'new');
    await expect(stage(path, folder)).rejects.toThrow('needs its passphrase');
    await expect(stage(path, folder, 'wrong')).rejects.toThrow('That passphrase does not open');
    expect(existsSync(folder)).toBe(false);
    expect((await restore(path, folder, 'right')).records).toBe(2);
    overwrite(path, (bytes) => bytes.subarray(0, -1));
    await expect(stage(path, folder, 'right')).rejects.toThrow('damaged, cut short or altered');
  });

  it.each(['Copying the database', 'Writing the backup', 'Checking the backup'])(
    'leaves an earlier one alone when it is cancelled at: %s',
    async (step) => {
      const deeds = await Deeds.open();
      const { path } = await deeds.backUp();
      const before = treeOf(dirname(path));
      let isCancelled = false;
      const watch = watchOf(
        () => {},
        () => isCancelled,
      );
      const cancelling = (label, ...rest) => watch(((isCancelled ||= label === step), label), ...rest);
      await expect(deeds.backUp({}, cancelling, path)).rejects.toMatchObject({ code: 'cancelled' });
      expect([treeOf(dirname(path)), readdirSync(join(deeds.folder, 'backups'))]).toEqual([before, []]);
    },
  );

  it('names an attachment that it lacks, and is never written over a part of the workspace', async () => {
    const deeds = await Deeds.open();
    writeFileSync(deeds.attachment, 'rot');
    const { path, attachments, warnings } = await deeds.backUp();
    expect([attachments, warnings]).toEqual([0, [expect.stringMatching(/lacks 1 attachment.*“First.txt”/)]]);
    expect((await restore(path, temporaryFolder())).warnings).toEqual([expect.stringContaining('“First.txt”')]);
    for (const part of ['fieldstone.db', 'fieldstone.db-wal', 'extensions/b'])
      await expect(deeds.backUp({}, undefined, join(deeds.folder, part))).rejects.toThrow('is part of the workspace');
  });

  it('holds basemaps only when asked, and a restore keeps those that are there', async () => {
    const deeds = await Deeds.open();
    deeds.workspace.database.$client.exec("INSERT INTO basemaps VALUES ('town', '{}', 1)");
    mkdirSync(join(deeds.folder, 'basemaps'));
    writeFileSync(join(deeds.folder, 'basemaps', 'town.pmtiles'), 'tiles');
    const [lean, full, folder] = [await deeds.backUp(), await deeds.backUp({ basemaps: true }), temporaryFolder()];
    const held = [];
    for (const { path } of [lean, full, lean]) {
      await restore(path, folder);
      held.push(existsSync(join(folder, 'basemaps', 'town.pmtiles')));
    }
    expect(held).toEqual([false, true, true]);
  });
});

describe('a restore', () => {
  it('keeps the workspace that it replaces, which can be put back', async () => {
    const deeds = await Deeds.open();
    const { path } = await deeds.backUp();
    const later = await deeds.add('Later');
    await deeds.workspace.close();
    const { kept } = await restore(path, deeds.folder);
    expect([await namesIn(deeds.folder), await namesIn(kept)]).toEqual([['First'], ['First', 'Later']]);
    expect(statSync(deeds.attachment).nlink).toBe(2);
    expect(await opened(deeds.folder, ({ accounts }) => accounts.audit.list({ limit: 1 }))).toMatchObject([
      { event: 'backup_restored', actor: 'Tester' },
    ]);
    await restore(kept, deeds.folder);
    expect(await namesIn(deeds.folder)).toEqual(['First', 'Later']);
    expect(readFileSync(join(deeds.folder, placeOf(later)), 'utf8')).toBe('The deed of Later');
  });

  it('carries on as a new device, which uses no code again and gets back by sync what was lost', async () => {
    const code = field('code', 'code', { parts: [{ kind: 'serial' }] });
    const [office, other] = await fleet({ fields: [field('name'), code] });
    const path = await makeDailyBackup(office, UNWATCHED);
    const { id } = office.workspace.device;
    await office.submit({ name: 'Lost' });
    await other.take(await office.file());
    await office.workspace.close();
    await restore(path, office.folder);
    office.workspace = Workspace.open(office.folder);
    expect(office.workspace.device.id).not.toBe(id);
    await office.submit({ name: 'After' });
    await meet(office, other);
    expect(new Set(office.list().map(({ values }) => values.code)).size).toBe(2);
  });

  it('is refused while another program has the database open', async () => {
    const deeds = await Deeds.open();
    await expect(restore((await deeds.backUp()).path, deeds.folder)).rejects.toThrow('Another program is working');
    await deeds.add('Later');
    expect(await namesIn(deeds.folder)).toEqual(['First', 'Later']);
  });

  it('is completed by the next opening, wherever it was cut off', async () => {
    const { path } = await (await Deeds.open()).backUp();
    const parts = ['fieldstone.db', 'files', 'extensions'];
    for (let cut = 0; cut <= 2 * parts.length + 1; cut += 1) {
      const deeds = await Deeds.open();
      await deeds.add('Later');
      await deeds.workspace.close();
      const { folder } = deeds;
      const [pending, kept] = [join(folder, '.restoring'), join(folder, 'backups', 'kept')];
      renameSync(join(folder, (await stage(path, folder)).stage), pending);
      writeFileSync(join(pending, 'plan.json'), JSON.stringify({ formatVersion: 1, keepAs: 'kept' }));
      mkdirSync(kept);
      const steps = [
        ...parts.map((part) => () => renameSync(join(folder, part), join(kept, part))),
        () => rmSync(join(pending, 'plan.json')),
        ...parts.map((part) => () => renameSync(join(pending, part), join(folder, part))),
      ];
      for (const step of steps.slice(0, cut)) step();
      expect([await namesIn(folder), await namesIn(kept)]).toEqual([['First'], ['First', 'Later']]);
      expect([existsSync(deeds.attachment), existsSync(pending)]).toEqual([true, false]);
    }
  });

  it('refuses a bad file by its cause, and changes nothing', async () => {
    const deeds = await Deeds.open();
    const { path } = await deeds.backUp();
    await deeds.workspace.close();
    const [sound, before] = [readFileSync(path), treeOf(deeds.folder)];
    const database = readFileSync(join(deeds.folder, 'fieldstone.db'));
    const DAMAGED = 'damaged, cut short or altered';
    for (const [bytes, message] of [
      [sound.subarray(0, sound.length / 2), DAMAGED],
      [sound.subarray(0, -1), DAMAGED],
      [Buffer.concat([sound, Buffer.from('more')]), DAMAGED],
      [replaced(sound, 'The deed of', 'The seed of'), DAMAGED],
      [replaced(sound, '"First"', '"Fiend"'), DAMAGED],
      [replaced(sound, '"formatVersion": 1', '"formatVersion": 2'), 'made by a newer Fieldstone'],
      [await madeUp({ workspaceFormat: 999 }), 'made by a newer Fieldstone'],
      [await madeUp({}), DAMAGED],
      [await madeUp({}, 'fieldstone.db'), 'holds no Fieldstone workspace'],
      [await madeUp({}, 'fieldstone.db', 'extensions/../../escaped'), DAMAGED],
      [await madeUp({}, 'fieldstone.db', 'fieldstone.db'), DAMAGED],
      [Buffer.from(database).fill(9, 63, 64).fill(9, 62, 63), 'written by a newer Fieldstone'],
      [database.subarray(0, database.length / 2), DAMAGED],
      ['name,age\n', 'is not a Fieldstone backup'],
      ['', 'is not a Fieldstone backup'],
    ]) {
      writeFileSync(path, bytes);
      await expect(restore(path, deeds.folder)).rejects.toThrow(message);
      expect(treeOf(deeds.folder)).toEqual(before);
    }
  });

  it('never takes a backup with a changed byte of content for a sound one', async () => {
    const { path } = await (await Deeds.open()).backUp();
    const sound = readFileSync(path);
    // gzip's own checksum would catch nearly every change, so half of them are made beneath it.
    const layers = [sound, gunzipSync(sound)];
    const read = async () => {
      const entries = [];
      const onEntry = async ({ name, content }) => void entries.push(name, (await buffer(content)).toString('latin1'));
      return JSON.stringify([await readBackup(path, { onEntry, onProgress() {} }), entries]);
    };
    const expected = await read();
    const nearEnd = fc.nat(8000).map((back) => layers[1].length - 1 - back);
    const place = fc.oneof(
      fc.tuple(fc.constant(0), fc.nat(sound.length - 1)),
      fc.tuple(fc.constant(1), fc.oneof(fc.nat(1600), nearEnd)),
    );
    await fc.assert(
      fc.asyncProperty(place, fc.integer({ min: 1, max: 255 }), async ([layer, at], mask) => {
        const changed = Buffer.from(layers[layer]);
        changed[at] ^= mask;
        writeFileSync(path, layer === 1 ? gzipSync(changed, { level: 1 }) : changed);
        const outcome = await read().catch((error) => error);
        expect(outcome === expected || outcome instanceof FieldstoneError).toBe(true);
      }),
      { seed: 8, numRuns: 100 },
    );
  });
});
