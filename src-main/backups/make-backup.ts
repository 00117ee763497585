import { createReadStream, existsSync, mkdirSync, readFileSync, realpathSync, renameSync, statSync } from 'node:fs';
import { chmod, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import Sqlite from 'better-sqlite3';
import { version } from '../../package.json';
import { FieldstoneError } from '../../src-shared/errors';
import type { BackupReport } from '../../src-shared/operations/backups';
import { counted, quoted } from '../../src-shared/text/wording';
import type { Watch } from '../jobs/watch';
import { DATABASE_FILE } from '../store/database';
import { DamagedDatabase, explainError } from '../store/storage-error';
import { backupBytes, entryOf, isEntryName, readBackup } from './backup-file';
import { noteDamage, requireDatabaseFile, requireIntegrity } from './damage';
import { contentsOf, copyDatabase } from './database-copy';
import { flush, removeFolder, requireRoom, scratchIn, sweepScratch } from './disk';
import { Shelf } from './shelf';
import {
  absentFiles,
  filesUnder,
  namesIn,
  placeOf,
  readSound,
  someOf,
  storedHashes,
  storedTotals,
} from './stored-files';
import { finishRestore } from './swap';
import type { Bytes, Entry } from './tar';

/** It takes folders and not an open workspace, since one on a full or failing disk may no longer open. */
export interface BackupOrder {
  folder: string;
  extensionsFolder?: string;
  passphrase?: string;
  attachments: boolean;
  basemaps: boolean;
}

function checkTarget(folder: string, path: string): void {
  if (!statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory())
    throw new FieldstoneError('not_found', `There is no folder ${dirname(path)}.`);
  if (statSync(path, { throwIfNoEntry: false })?.isFile() === false)
    throw new FieldstoneError('bad_input', `${path} is not a file. Name the file that the backup is to be.`);
  const [top = ''] = relative(realpathSync(folder), join(realpathSync(dirname(path)), basename(path))).split(sep);
  if (/^(fieldstone\.db(-\w+)?|files|extensions|basemaps)$/i.test(top))
    throw new FieldstoneError('refused', `${path} is part of the workspace. Put the backup somewhere else.`);
}

/** The first of these places that can hold the database's copy. Where none can, the first one's reason is told. */
function scratchWithRoom(places: string[], bytes: number): string {
  const reasons: unknown[] = [];
  for (const place of places) {
    try {
      requireRoom(existsSync(place) ? place : dirname(place), bytes);
      return scratchIn(place);
    } catch (error) {
      reasons.push(error);
    }
  }
  throw reasons[0];
}

async function write(order: BackupOrder, copy: Sqlite.Database, path: string, watch: Watch): Promise<BackupReport> {
  const { folder, extensionsFolder = join(folder, 'extensions'), passphrase } = order;
  const { records, ...contents } = contentsOf(copy, join(folder, DATABASE_FILE));
  const report = { records, attachments: 0, extensions: 0, basemaps: 0, encrypted: Boolean(passphrase) };
  const warnings: string[] = [];
  const unsound = new Set<string>();
  const maps = order.basemaps ? namesIn(join(folder, 'basemaps')).filter((name) => /\.(mb|pm)tiles$/.test(name)) : [];
  const large = [
    [DATABASE_FILE, copy.name],
    ...maps.map((name) => [`basemaps/${name}`, join(folder, 'basemaps', name)]),
  ];
  const total = large.reduce(
    (sum, [, file = '']) => sum + statSync(file).size,
    order.attachments ? storedTotals(folder).bytes : 0,
  );
  let done = 0;
  const advance = (bytes: number): void => watch('Writing the backup', (done += bytes), total);

  async function* streamed(file: string): Bytes {
    for await (const chunk of createReadStream(file, { highWaterMark: 2 ** 20 })) {
      advance((chunk as Buffer).length);
      yield chunk as Buffer;
    }
  }
  async function* entries(): AsyncGenerator<Entry> {
    for (const [name = '', file = ''] of large) yield { name, size: statSync(file).size, content: streamed(file) };
    for (const name of filesUnder(extensionsFolder)) {
      if (isEntryName(`extensions/${name}`)) {
        report.extensions += 1;
        yield entryOf(`extensions/${name}`, readFileSync(join(extensionsFolder, name)));
      } else
        warnings.push(`The extension file ${quoted(name)} was left out, since not every system can take its name.`);
    }
    // They are listed after the database was copied, and are stored before the record that names them.
    for (const hash of order.attachments ? storedHashes(folder) : []) {
      const bytes = readSound(folder, hash);
      advance(bytes?.length ?? 0);
      if (bytes) {
        report.attachments += 1;
        yield entryOf(placeOf(hash), bytes);
      } else unsound.add(hash);
    }
  }

  const manifest = {
    ...contents,
    release: version,
    madeAt: new Date().toISOString(),
    hasAttachments: order.attachments,
  };
  await writeFile(path, backupBytes(manifest, entries(), passphrase), { mode: 0o600 });
  flush(path, 'file');
  await readBackup(path, { passphrase, onProgress: (read, size) => watch('Checking the backup', read, size) });
  const isAbsent = (hash: string): boolean => unsound.has(hash) || !existsSync(join(folder, placeOf(hash)));
  const absent = order.attachments ? [...absentFiles(copy, isAbsent).values()] : [];
  if (absent.length > 0)
    warnings.push(
      `The backup lacks ${counted(absent.length, 'attachment')}, missing or damaged in the workspace: ${someOf(absent)}.`,
    );
  return { ...report, basemaps: maps.length, bytes: statSync(path).size, warnings };
}

/** Writes a backup, and reads it back. Only then does it take the place of an earlier file under that name. */
export async function makeBackup(order: BackupOrder, target: string, watch: Watch): Promise<BackupReport> {
  const { folder, passphrase } = order;
  const path = existsSync(target) ? realpathSync(target) : resolve(target);
  checkTarget(folder, path);
  finishRestore(folder);
  const database = join(folder, DATABASE_FILE);
  const size = requireDatabaseFile(folder) + (statSync(`${database}-wal`, { throwIfNoEntry: false })?.size ?? 0);
  // The copy is not encrypted, so it must never touch the disk to which an encrypted backup goes.
  const scratches = [
    scratchWithRoom([new Shelf(folder).folder, ...(passphrase ? [] : [dirname(path)]), tmpdir()], size),
  ];
  let copy: Sqlite.Database | undefined;
  try {
    scratches.push(scratchIn(dirname(path)));
    const [copyPath = '', partial = ''] = scratches.map((scratch) => join(scratch, 'part'));
    await copyDatabase(database, copyPath, watch);
    watch('Checking the database', 0, null);
    // This also folds in a log that was copied with it, so that the one file holds everything.
    copy = new Sqlite(copyPath).exec('PRAGMA journal_mode = DELETE');
    requireIntegrity(copy);
    const report = await write(order, copy, partial, watch);
    if (existsSync(path)) await chmod(partial, statSync(path).mode).catch(() => {});
    renameSync(partial, path);
    flush(dirname(path), 'folder');
    return report;
  } catch (error) {
    const cause = explainError(error);
    if (cause instanceof DamagedDatabase) noteDamage(folder, cause.found);
    throw error;
  } finally {
    copy?.close();
    for (const scratch of scratches) removeFolder(scratch);
  }
}

/** Makes today's backup, unless it has been made. Attachments never change, so it holds no second copy of them. */
export async function makeDailyBackup(
  place: Pick<BackupOrder, 'folder' | 'extensionsFolder'>,
  watch: Watch,
): Promise<string | null> {
  const shelf = new Shelf(place.folder);
  if (!shelf.isDailyDue()) return null;
  mkdirSync(shelf.folder, { recursive: true });
  sweepScratch(shelf.folder);
  // The copy of the database, and the backup, which is smaller than half of it.
  requireRoom(shelf.folder, 1.5 * requireDatabaseFile(place.folder));
  const path = shelf.nextPath('daily');
  await makeBackup({ ...place, attachments: false, basemaps: false }, path, watch);
  shelf.rotate();
  return path;
}
