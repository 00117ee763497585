import { existsSync, lstatSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { z } from 'zod';
import { FieldstoneError, systemCodeOf } from '../../src-shared/errors';
import { DATABASE_FILE } from '../store/database';
import { DAMAGE_FILE } from './damage';
import { flush, removeFolder } from './disk';
import { Shelf } from './shelf';

const PENDING = '.restoring';
const PLAN = 'plan.json';
const LOCK_FILE = '.swapping';
const BUSY_MS = 2000;

/** What a restore replaces. The logs and the backups stay. */
const PARTS = [
  ...['', '-wal', '-shm', '-journal'].map((ending) => DATABASE_FILE + ending),
  'files',
  'extensions',
  'basemaps',
  'cache',
  DAMAGE_FILE,
  // Without these, the restored workspace carries on as a new device.
  '.device',
  '.sequence',
];

const planSchema = z.object({ formatVersion: z.literal(1), keepAs: z.string() });

const partsIn = (folder: string): string[] =>
  PARTS.filter((part) => lstatSync(join(folder, part), { throwIfNoEntry: false }));

function moveParts(from: string, to: string): void {
  for (const part of partsIn(from)) renameSync(join(from, part), join(to, part));
  for (const folder of [to, from]) flush(folder, 'folder');
}

/** Each step can be done again, so whoever comes after a power cut carries on from where it stopped. */
function carryOut(folder: string): void {
  const pending = join(folder, PENDING);
  const plan = join(pending, PLAN);
  if (existsSync(plan)) {
    const { keepAs } = planSchema.parse(JSON.parse(readFileSync(plan, 'utf8')));
    if (partsIn(folder).length > 0) {
      const shelf = new Shelf(folder).folder;
      mkdirSync(join(shelf, basename(keepAs)), { recursive: true });
      flush(shelf, 'folder');
      moveParts(folder, join(shelf, basename(keepAs)));
    }
    renameSync(plan, `${plan}.done`);
    flush(pending, 'folder');
  }
  moveParts(pending, folder);
  removeFolder(pending);
}

function alone(folder: string, work: () => void): void {
  const lock = new Sqlite(join(folder, LOCK_FILE));
  try {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    work();
  } finally {
    lock.close();
  }
}

/** A program that had the database open would go on saving into the one that is put away. */
function whileUnused(folder: string, work: () => void): void {
  const path = join(folder, DATABASE_FILE);
  if (!statSync(path, { throwIfNoEntry: false })?.size) return work();
  const sqlite = new Sqlite(path, { timeout: BUSY_MS });
  try {
    try {
      sqlite.exec('PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE');
    } catch (error) {
      // A database that is too damaged to be locked is too damaged to be in use.
      if (systemCodeOf(error).startsWith('SQLITE_BUSY'))
        throw new FieldstoneError(
          'workspace_busy',
          `Another program is working in ${folder}, so nothing was restored. Try again when it has finished.`,
        );
    }
    work();
  } finally {
    sqlite.close();
  }
}

export const isRestoring = (folder: string): boolean => existsSync(join(folder, PENDING));

/** Completes a restore that was cut off. It comes before anything reads the workspace. */
export function finishRestore(folder: string): void {
  if (isRestoring(folder)) alone(folder, () => void (isRestoring(folder) && carryOut(folder)));
}

/**
 * Puts a staged workspace in the place of the one in `folder`, and returns where that is kept. One rename decides it:
 * before that nothing has changed, and after it the restore is completed whatever happens.
 */
export function swapIn(folder: string, stage: string): string | null {
  finishRestore(folder);
  const kept = partsIn(folder).length > 0 ? new Shelf(folder).nextPath('replaced') : null;
  const plan = join(folder, stage, PLAN);
  writeFileSync(plan, JSON.stringify({ formatVersion: 1, keepAs: basename(kept ?? 'replaced') }));
  flush(plan, 'file');
  flush(join(folder, stage), 'folder');
  for (const part of ['logs', 'backups']) mkdirSync(join(folder, part), { recursive: true });
  alone(folder, () => {
    whileUnused(folder, () => renameSync(join(folder, stage), join(folder, PENDING)));
    flush(folder, 'folder');
    carryOut(folder);
  });
  return kept;
}
