import { createReadStream, existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { FieldstoneError, systemCodeOf } from '../../src-shared/errors';
import type { Watch } from '../jobs/watch';
import { checkedVersion } from '../store/database';

const PAGES_A_STEP = 500;

async function copyOpen(path: string, target: string, watch: Watch): Promise<void> {
  const source = new Sqlite(path, { fileMustExist: true });
  try {
    // While this reading lasts, the copy is of one moment. Without it, each save by others would start it again.
    source.exec('BEGIN');
    checkedVersion(source, path);
    await source.backup(target, {
      progress({ totalPages, remainingPages }) {
        watch('Copying the database', totalPages - remainingPages, totalPages);
        return PAGES_A_STEP;
      },
    });
  } finally {
    source.close();
  }
}

/** Copies a database as it is at one moment, while others carry on saving. */
export async function copyDatabase(path: string, target: string, watch: Watch): Promise<void> {
  try {
    await copyOpen(path, target, watch);
  } catch (error) {
    // On a full or read-only disk SQLite cannot make the file through which readers and writers meet. So nobody
    // has the database open, and its files can be copied as they are.
    if (!/^SQLITE_(CANTOPEN|READONLY|IOERR_SHM)/.test(systemCodeOf(error))) throw error;
    // A copy by the system would be read-only where they are.
    for (const ending of ['', '-wal'])
      if (existsSync(path + ending)) await writeFile(target + ending, createReadStream(path + ending));
  }
}

export interface Contents {
  workspaceFormat: number;
  workspaceName: string;
  records: number;
}

/** It reads only what every release has stored alike. `original` is the file of which this is a copy. */
export function contentsOf(sqlite: Sqlite.Database, original: string): Contents {
  const workspaceFormat = checkedVersion(sqlite, original);
  if (workspaceFormat === 0) throw new FieldstoneError('bad_file', `${original} holds no Fieldstone workspace.`);
  const value = (query: string): unknown => sqlite.prepare(query).pluck().get();
  const name = value("SELECT value ->> 'workspaceName' FROM properties WHERE key = 'settings'");
  return {
    workspaceFormat,
    workspaceName: String(name ?? basename(dirname(original))),
    records: Number(value('SELECT count(*) FROM records WHERE deleted = 0 AND parent IS NULL')),
  };
}
