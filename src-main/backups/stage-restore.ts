import { existsSync, mkdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import Sqlite from 'better-sqlite3';
import { FieldstoneError } from '../../src-shared/errors';
import type { StagedRestore } from '../../src-shared/operations/backups';
import { counted } from '../../src-shared/text/wording';
import type { Watch } from '../jobs/watch';
import { DATABASE_FILE, openDatabase } from '../store/database';
import { DamagedDatabase, explainError } from '../store/storage-error';
import { damagedBackup, kindOf, type Manifest, readBackup } from './backup-file';
import { requireIntegrity } from './damage';
import { type Contents, contentsOf, copyDatabase } from './database-copy';
import { removeFolder, requireRoom, scratchIn } from './disk';
import { settleRestored } from './settle-restored';
import { Shelf } from './shelf';
import { Stage } from './stage';
import {
  absentFiles,
  filesUnder,
  namedFiles,
  namesIn,
  placeOf,
  someOf,
  storedHashes,
  storedTotals,
} from './stored-files';

export interface RestoreOrder {
  /** A backup, a database, or the folder of a workspace that a restore has put away. */
  path: string;
  passphrase?: string;
  folder: string;
  actor: string;
}

/** The workspace in which a daily backup or a database lies, whose attachments are its own. */
function homeOf(path: string): string | undefined {
  if (basename(path) === DATABASE_FILE) return dirname(path);
  return basename(dirname(path)) === 'backups' ? dirname(dirname(path)) : undefined;
}

async function unpack(stage: Stage, order: RestoreOrder, path: string, watch: Watch): Promise<Manifest | undefined> {
  if ((await kindOf(path)) === 'database') {
    await copyDatabase(path, join(stage.path, DATABASE_FILE), watch);
    const from = homeOf(path) ?? order.folder;
    for (const name of filesUnder(join(from, 'extensions'))) stage.copy(from, `extensions/${name}`);
    return undefined;
  }
  return readBackup(path, {
    passphrase: order.passphrase,
    onProgress: (read, total) => watch('Reading the backup', read, total),
    async onEntry({ name, size, content }) {
      if (name.startsWith('files/') && stage.borrow(basename(name), [order.folder])) return;
      requireRoom(order.folder, size);
      await stage.write(name, content);
    },
  });
}

function examine(stage: Stage, path: string): Contents {
  const sqlite = new Sqlite(join(stage.path, DATABASE_FILE));
  try {
    requireIntegrity(sqlite);
    return contentsOf(sqlite, path);
  } finally {
    sqlite.close();
  }
}

async function fill(stage: Stage, order: RestoreOrder, path: string, watch: Watch): Promise<StagedRestore> {
  const { folder } = order;
  const manifest = await unpack(stage, order, path, watch);
  watch('Checking the database', 0, null);
  const { records, workspaceName } = examine(stage, path);
  const madeAt = manifest?.madeAt ?? statSync(path).mtime.toISOString();
  const home = manifest?.hasAttachments ? undefined : homeOf(path);
  // An earlier restore has put away the attachments that were newer than its backup.
  const others = (home ? [home, folder] : [folder]).flatMap((each) => [
    each,
    ...new Shelf(each).list('replaced').map((kept) => kept.path),
  ]);
  if (home) {
    const total = storedTotals(home).count;
    let done = 0;
    for (const hash of storedHashes(home)) {
      watch('Taking over the attachments', done++, total);
      stage.borrow(hash, others);
    }
  }

  const warnings: string[] = [];
  // This also upgrades it, so a migration that fails does so before anything is replaced.
  const database = openDatabase(join(stage.path, DATABASE_FILE));
  try {
    const { $client: sqlite } = database;
    for (const where of ['history', 'drafts'] as const) {
      for (const { hash } of namedFiles(sqlite, where)) {
        watch('Looking for attachments', 0, null);
        stage.borrow(hash, others);
      }
    }
    const absent = [...absentFiles(sqlite, (hash) => !stage.has(placeOf(hash))).values()];
    if (absent.length > 0)
      warnings.push(
        `Neither the backup nor the workspace has ${counted(absent.length, 'attachment')} that records name: ${someOf(absent)}.`,
      );
    const maps = sqlite.prepare<[], string>('SELECT id FROM basemaps').pluck().all();
    for (const from of others)
      for (const name of namesIn(join(from, 'basemaps')))
        if (maps.includes(name.replace(/\.(mb|pm)tiles$/, '')) && !stage.has(`basemaps/${name}`))
          stage.share(from, `basemaps/${name}`);
    settleRestored(database, order.actor, `${basename(order.path)}, made at ${madeAt}`);
  } finally {
    database.$client.close();
  }
  stage.flush();
  if (order.passphrase && (await kindOf(path)) !== 'encrypted')
    warnings.push('This backup is not encrypted, so the passphrase says nothing about who made it.');
  return {
    folder,
    stage: basename(stage.path),
    workspaceName: manifest?.workspaceName ?? workspaceName,
    madeAt,
    records,
    attachments: storedTotals(stage.path).count,
    warnings,
  };
}

/** Unpacks and checks a backup beside the workspace that it is to replace. `swapIn` then puts it in place. */
export async function stageRestore(order: RestoreOrder, watch: Watch): Promise<StagedRestore> {
  const named = resolve(order.path);
  const path = existsSync(join(named, DATABASE_FILE)) ? join(named, DATABASE_FILE) : named;
  await kindOf(path);
  if (path === join(order.folder, DATABASE_FILE))
    throw new FieldstoneError('bad_input', `${order.path} is the workspace itself. Name a backup.`);
  const made = mkdirSync(order.folder, { recursive: true });
  let scratch: string | undefined;
  try {
    scratch = scratchIn(order.folder);
    return await fill(new Stage(scratch), order, path, watch);
  } catch (error) {
    for (const folder of [scratch, made]) if (folder) removeFolder(folder);
    throw explainError(error) instanceof DamagedDatabase ? damagedBackup(path) : error;
  }
}
