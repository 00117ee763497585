import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { systemCodeOf } from '../../src-shared/errors';

/**
 * Lets one program at a time send a workspace's deliveries. It is SQLite's lock on an empty file, which needs no
 * clock to expire: the system releases it however the process ends.
 */
export class SendingLock {
  private file: Sqlite.Database | undefined;
  private holders = 0;

  constructor(private readonly folder: string) {}

  /** Does nothing if another program has the lock. */
  async ifFree(work: () => Promise<void>): Promise<void> {
    this.file ??= this.take();
    if (!this.file) return;
    this.holders += 1;
    try {
      await work();
    } finally {
      if ((this.holders -= 1) === 0) {
        this.file?.close();
        this.file = undefined;
      }
    }
  }

  private take(): Sqlite.Database | undefined {
    const file = new Sqlite(join(this.folder, '.sending'), { timeout: 0 });
    try {
      file.pragma('journal_mode = MEMORY');
      return file.exec('BEGIN EXCLUSIVE');
    } catch (error) {
      file.close();
      if (systemCodeOf(error) === 'SQLITE_BUSY') return undefined;
      throw error;
    }
  }
}
