import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UNWATCHED } from '../../jobs/watch';
import { extension, field, temporaryFolder, TestRegistry } from '../../testing/registry';
import { Workspace } from '../../workspace/workspace';
import { makeBackup } from '../make-backup';
import { stageRestore } from '../stage-restore';
import { placeOf } from '../stored-files';
import { swapIn } from '../swap';

/** A workspace with one record, its attachment, and an extension. */
export class Deeds extends TestRegistry {
  hash;

  static async open() {
    const deeds = new Deeds({
      fields: [field('name'), field('scan', 'file')],
      extensions: { 'règles.ts': extension(''), 'lib/words.json': '[]' },
    });
    deeds.hash = await deeds.add('First');
    return deeds;
  }

  /** Returns the hash of the record's attachment. */
  async add(name, bytes = Buffer.from(`The deed of ${name}`)) {
    const hash = await this.workspace.files.add(bytes);
    await this.submit({ name, scan: [{ hash, name: `${name}.txt`, size: bytes.length }] });
    return hash;
  }

  get attachment() {
    return join(this.folder, placeOf(this.hash));
  }

  async backUp(order = {}, watch = UNWATCHED, path = join(temporaryFolder(), 'deeds.fsbackup')) {
    const report = await makeBackup({ folder: this.folder, attachments: true, basemaps: false, ...order }, path, watch);
    return { ...report, path };
  }
}

export const stage = (path, folder, passphrase = undefined) =>
  stageRestore({ path, folder, passphrase, actor: 'Tester' }, UNWATCHED);

export async function restore(path, folder, passphrase = undefined) {
  const staged = await stage(path, folder, passphrase);
  return { ...staged, kept: swapIn(folder, staged.stage) };
}

export async function opened(folder, work) {
  const workspace = Workspace.open(folder);
  try {
    return await work(workspace);
  } finally {
    await workspace.close();
  }
}

export const namesIn = (folder) =>
  opened(folder, ({ list, profiles }) =>
    list
      .page(profiles.model('Test', 'Thing'), {}, 0, 500)
      .map(({ values }) => values.name)
      .toSorted(),
  );

/** The hash of every file under a folder, by its path. */
export const treeOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true }).map((name) => {
      const path = join(folder, name);
      return [name, statSync(path).isFile() && createHash('sha256').update(readFileSync(path)).digest('hex')];
    }),
  );

export const overwrite = (path, change) => writeFileSync(path, change(readFileSync(path)));
