import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { FieldstoneError, systemCodeOf } from '../../src-shared/errors';

const LOCK_FILE = '.lock';
const ADDRESS_FILE = '.address';
const KNOCK_FILE = '.knock';

/** The app that has the workspace has no window to bring forward. */
export class OpenInBrowser extends FieldstoneError {}

/**
 * Lets one app at a time have a workspace open; the command line can still work beside it. The lock is
 * SQLite's own on an empty file, which the system releases however the process ends.
 */
export class WindowLock {
  private readonly file: Sqlite.Database;

  static wasEverTaken(folder: string): boolean {
    return existsSync(join(folder, LOCK_FILE));
  }

  /** If another app has the workspace, that one is given `note`. */
  constructor(
    private readonly folder: string,
    note = '',
  ) {
    this.file = new Sqlite(join(folder, LOCK_FILE), { timeout: 0 });
    try {
      this.file.pragma('journal_mode = MEMORY');
      this.file.exec('BEGIN EXCLUSIVE');
    } catch (error) {
      this.file.close();
      if (systemCodeOf(error) !== 'SQLITE_BUSY') throw error;
      // Renamed into place, so that it is never read half written.
      const knock = join(folder, KNOCK_FILE);
      writeFileSync(`${knock}.${process.pid}`, note);
      renameSync(`${knock}.${process.pid}`, knock);
      const address = readAddress(folder);
      if (address) throw new OpenInBrowser('workspace_busy', `${folder} is already open at ${address}`);
      throw new FieldstoneError('workspace_busy', `${folder} is already open in another window`);
    }
    this.forgetVisitors();
  }

  /** Tells a second start where this app is served. Whoever can read it can read the records too. */
  announce(address: string): void {
    writeFileSync(join(this.folder, ADDRESS_FILE), address, { mode: 0o600 });
  }

  /** The note of whoever has tried to open the workspace since the last call, or null if nobody has. */
  takeKnock(): string | null {
    const path = join(this.folder, KNOCK_FILE);
    try {
      const note = readFileSync(path, 'utf8');
      rmSync(path);
      return note;
    } catch {
      return null;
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
