import { renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type Sqlite from 'better-sqlite3';
import { FieldstoneError } from '../../src-shared/errors';
import { DATABASE_FILE } from '../store/database';
import { DamagedDatabase, explainError } from '../store/storage-error';
import { flush, removeFolder, requireRoom, scratchIn } from './disk';
import { Shelf } from './shelf';

/** Keeps the database as it is before a migration. It is a plain SQLite file, so the earlier release can open it. */
export function copyBeforeUpgrade(folder: string, sqlite: Sqlite.Database): void {
  const shelf = new Shelf(folder);
  let scratch: string | undefined;
  try {
    scratch = scratchIn(shelf.folder);
    requireRoom(shelf.folder, statSync(sqlite.name).size);
    const copy = join(scratch, DATABASE_FILE);
    sqlite.prepare('VACUUM INTO ?').run(copy);
    flush(copy, 'file');
    renameSync(copy, shelf.nextPath('upgrade'));
    flush(shelf.folder, 'folder');
    shelf.rotate();
  } catch (error) {
    const cause = explainError(error);
    if (cause instanceof DamagedDatabase) throw cause;
    throw new FieldstoneError(
      'storage',
      `This workspace must be backed up before it is upgraded. That failed, so nothing was changed. ${cause.message}`,
    );
  } finally {
    if (scratch) removeFolder(scratch);
  }
}
