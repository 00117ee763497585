import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { messageOf } from '../../src-shared/errors';
import { checkedVersion, DATABASE_FILE } from '../store/database';
import { DamagedDatabase, explainError, isCorruption } from '../store/storage-error';

export const DAMAGE_FILE = '.damaged';

/** A database up to this size is read whole at each start. */
const SMALL_BYTES = 8 * 2 ** 20;
const LISTED = 10;

/** SQLite checks the frame of each row, and not the text within it. */
const UNREADABLE = `SELECT 'the values of record ' || id || ' cannot be read' FROM records WHERE NOT json_valid(data)
  UNION ALL SELECT 'change ' || num || ' cannot be read' FROM changes WHERE NOT json_valid(data) LIMIT ${LISTED}`;

function isKnown(sqlite: Sqlite.Database): boolean {
  try {
    return checkedVersion(sqlite, sqlite.name) > 0;
  } catch {
    return false;
  }
}

/** What SQLite finds wrong when it reads every page, and compares each index with its table. */
export function integrityProblems(sqlite: Sqlite.Database): string[] {
  try {
    const lines = sqlite.prepare<[], string>(`PRAGMA integrity_check(${LISTED})`).pluck().all();
    const found = lines.flatMap((text) => text.split('\n')).filter((line) => line !== 'ok' && !line.startsWith('***'));
    // A newer release, or another program, may keep its data in other ways.
    if (found.length > 0 || !isKnown(sqlite)) return found;
    return sqlite.prepare<[], string>(UNREADABLE).pluck().all();
  } catch (error) {
    // An index over a value fails in the second way when the value is garbled.
    if (isCorruption(error) || messageOf(error) === 'malformed JSON') return [messageOf(error)];
    throw error;
  }
}

export function requireIntegrity(sqlite: Sqlite.Database): void {
  const [problem] = integrityProblems(sqlite);
  if (problem) throw new DamagedDatabase(problem);
}

/** SQLite would take a missing or empty file for a new database, and so hide the loss. */
export function requireDatabaseFile(folder: string): number {
  const size = statSync(join(folder, DATABASE_FILE), { throwIfNoEntry: false })?.size;
  if (!size) throw new DamagedDatabase(`${DATABASE_FILE} is ${size === 0 ? 'empty' : 'missing'}`);
  return size;
}

/** Whoever meets damage leaves word of it, and the next start then reads the whole database. Null takes it back. */
export function noteDamage(folder: string, found: string | null): void {
  try {
    if (found === null) rmSync(join(folder, DAMAGE_FILE), { force: true });
    else writeFileSync(join(folder, DAMAGE_FILE), found);
  } catch {
    // On a disk that cannot be written, the caller's own report must do.
  }
}

export function notedDamage(folder: string): string | null {
  const path = join(folder, DAMAGE_FILE);
  return existsSync(path) ? readFileSync(path, 'utf8') : null;
}

/** The schema, and both ends of each table. The newest rows are where an interrupted disk does its harm. */
function probe(sqlite: Sqlite.Database): void {
  const tables = sqlite.prepare<[], string>(
    "SELECT name FROM pragma_table_list WHERE schema = 'main' AND type IN ('table', 'shadow') AND NOT wr",
  );
  for (const name of tables.pluck().all())
    for (const order of ['ASC', 'DESC'])
      sqlite.prepare(`SELECT * FROM "${name.replaceAll('"', '""')}" ORDER BY rowid ${order} LIMIT 1`).get();
}

/**
 * The check at an app's start, which takes no longer for a million records than for a thousand. Damage deep in a
 * large database is found by the daily backup, on its own thread.
 */
export function checkAtStart(folder: string): void {
  const isSmall = requireDatabaseFile(folder) <= SMALL_BYTES;
  const sqlite = new Sqlite(join(folder, DATABASE_FILE), { fileMustExist: true });
  try {
    if (!isSmall && notedDamage(folder) === null) return probe(sqlite);
    requireIntegrity(sqlite);
    noteDamage(folder, null);
  } catch (error) {
    // Any other failure is for the opening itself to report.
    const cause = explainError(error);
    if (!(cause instanceof DamagedDatabase)) return;
    noteDamage(folder, cause.found);
    throw cause;
  } finally {
    sqlite.close();
  }
}
