import Sqlite from 'better-sqlite3';
import { type BetterSQLite3Database, drizzle } from 'drizzle-orm/better-sqlite3';
import { FieldstoneError } from '../../src-shared/errors';

export type Database = BetterSQLite3Database & { $client: Sqlite.Database };

/** "FLDS", which marks an SQLite file as ours. */
const APPLICATION_ID = 0x464c4453;

const MIGRATIONS = Object.entries(
  import.meta.glob<string>('./migrations/*.sql', { query: '?raw', import: 'default', eager: true }),
)
  .toSorted(([a], [b]) => a.localeCompare(b))
  .map(([, statements]) => statements);

/** The workspace format's version is the number of migrations applied, kept in `user_version`. */
export const WORKSPACE_FORMAT_VERSION = MIGRATIONS.length;

export function openDatabase(path: string): Database {
  const sqlite = new Sqlite(path, { timeout: 10_000 });
  try {
    const version = checkedVersion(sqlite, path);
    sqlite.pragma('journal_mode = WAL');
    sqlite.pragma('synchronous = FULL');
    if (version < WORKSPACE_FORMAT_VERSION) migrate(sqlite, path);
    return drizzle({ client: sqlite });
  } catch (error) {
    sqlite.close();
    throw error;
  }
}

function checkedVersion(sqlite: Sqlite.Database, path: string): number {
  const isEmpty = sqlite.prepare('SELECT 1 FROM sqlite_schema').get() === undefined;
  if (!isEmpty && sqlite.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
    throw new FieldstoneError('bad_file', `${path} is not a Fieldstone database.`);
  }
  const version = Number(sqlite.pragma('user_version', { simple: true }));
  if (version > WORKSPACE_FORMAT_VERSION) {
    throw new FieldstoneError(
      'newer_format',
      `${path} was written by a newer Fieldstone. Update Fieldstone to open it.`,
    );
  }
  return version;
}

function migrate(sqlite: Sqlite.Database, path: string): void {
  sqlite
    .transaction(() => {
      // Read again under the write lock, since another process may have got here first.
      for (const statements of MIGRATIONS.slice(checkedVersion(sqlite, path))) sqlite.exec(statements);
      sqlite.pragma(`application_id = ${APPLICATION_ID}`);
      sqlite.pragma(`user_version = ${WORKSPACE_FORMAT_VERSION}`);
    })
    .immediate();
}

/** Runs `work` all or nothing. It takes the write lock first, so what `work` reads still holds when it writes. */
export function inTransaction<T>(database: Database, work: () => T): T {
  return database.$client.transaction(work).immediate();
}
