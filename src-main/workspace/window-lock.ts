import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { FieldstoneError, systemCodeOf } from '../../src-shared/errors';

const LOCK_FILE = '.lock';
const ADDRESS_FILE = '.address';
const KNOCK_FILE = '.knock';

/**
 * Lets one app at a time have a workspace open; the command line can still work beside it. The lock is
 * SQLite's own on an empty file, which the system releases however the process ends.
 */
export class WindowLock {
  private readonly file: Sqlite.Database;

  static wasEverTaken(folder: string): boolean {
    return existsSync(join(folder, LOCK_FILE));
  }

  constructor(private readonly folder: string) {
    this.file = new Sqlite(join(folder, LOCK_FILE), { timeout: 0 });
    try {
      this.file.pragma('journal_mode = MEMORY');
      this.file.exec('BEGIN EXCLUSIVE');
    } catch (error) {
      this.file.close();
      if (systemCodeOf(error) !== 'SQLITE_BUSY') throw error;
      writeFileSync(join(folder, KNOCK_FILE), '');
      const address = readAddress(folder);
      throw new FieldstoneError(
        'workspace_busy',
        `${folder} is already open ${address ? `at ${address}` : 'in another window'}`,
      );
    }
    this.forgetVisitors();
  }

  /** Tells a second start where this app is served. Whoever can read it can read the records too. */
  announce(address: string): void {
    writeFileSync(join(this.folder, ADDRESS_FILE), address, { mode: 0o600 });
  }

  /** Whether someone has tried to open the workspace since the last call. */
  takeKnock(): boolean {
    try {
      rmSync(join(this.folder, KNOCK_FILE));
      return true;
    } catch {
      return false;
    }
  }

  release(): void {
    this.forgetVisitors();
    this.file.close();
  }

  private forgetVisitors(): void {
    for (const name of [ADDRESS_FILE, KNOCK_FILE]) rmSync(join(this.folder, name), { force: true });
  }
}

function readAddress(folder: string): string {
  try {
    return readFileSync(join(folder, ADDRESS_FILE), 'utf8');
  } catch {
    return '';
  }
}
