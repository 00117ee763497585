import { existsSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { type Database, DATABASE_FILE, openDatabase } from '../store/database';
import { requireDatabaseFile } from './damage';
import { Shelf } from './shelf';
import { finishRestore, isRestoring } from './swap';
import { copyBeforeUpgrade } from './upgrade-copy';

/** One that has lost its database is still a workspace. An empty one made in its place would rotate its backups away. */
export function holdsWorkspace(folder: string): boolean {
  return existsSync(join(folder, DATABASE_FILE)) || isRestoring(folder) || new Shelf(folder).list().length > 0;
}

function createDatabase(path: string): Database {
  try {
    return openDatabase(path);
  } catch (error) {
    // What a full disk leaves would pass for a damaged workspace.
    if (statSync(path, { throwIfNoEntry: false })?.size === 0) rmSync(path);
    throw error;
  }
}

/** A workspace's database: after any restore that was cut off is complete, and backed up before any migration. */
export function openWorkspaceDatabase(folder: string): Database {
  const path = join(folder, DATABASE_FILE);
  if (!holdsWorkspace(folder)) return createDatabase(path);
  finishRestore(folder);
  requireDatabaseFile(folder);
  return openDatabase(path, (sqlite) => copyBeforeUpgrade(folder, sqlite));
}
