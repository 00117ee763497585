import { setTimeout as pause } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { type BetterSQLite3Database, drizzle } from 'drizzle-orm/better-sqlite3';
import { FieldstoneError, systemCodeOf } from '../../src-shared/errors';
import { memo } from '../../src-shared/memo';

export type Database = BetterSQLite3Database & { $client: Sqlite.Database };

export const DATABASE_FILE = 'fieldstone.db';

/** "FLDS", which marks an SQLite file as ours. */
const APPLICATION_ID = 0x464c4453;

const BUSY_MS = 10_000;
const RETRY_MS = 50;
const CACHE_KB = 16 * 1024;
const LOG_BYTES = 32 * 2 ** 20;

const MIGRATIONS = Object.entries(
  import.meta.glob<string>('./migrations/*.sql', { query: '?raw', import: 'default', eager: true }),
)
  .toSorted(([a], [b]) => a.localeCompare(b))
  .map(([, migration]) => migration);

/** The workspace format's version is the number of migrations applied, kept in `user_version`. */
export const WORKSPACE_FORMAT_VERSION = MIGRATIONS.length;

/** `beforeUpgrade` runs when the database is from an earlier release. If it throws, nothing is migrated. */
export function openDatabase(path: string, beforeUpgrade?: (sqlite: Sqlite.Database) => void): Database {
  const sqlite = new Sqlite(path, { timeout: BUSY_MS });
  try {
    const version = checkedVersion(sqlite, path);
    // It holds only for a new file. Larger pages make a large import a tenth faster.
    sqlite.pragma('page_size = 8192');
    sqlite.pragma('journal_mode = WAL');
    sqlite.pragma('synchronous = FULL');
    sqlite.pragma(`cache_size = -${CACHE_KB}`);
    // Else the log of one large import would keep its size for good.
    sqlite.pragma(`journal_size_limit = ${LOG_BYTES}`);
    if (version > 0 && version < WORKSPACE_FORMAT_VERSION) beforeUpgrade?.(sqlite);
    if (version < WORKSPACE_FORMAT_VERSION) migrate(sqlite, path);
    return drizzle({ client: sqlite });
  } catch (error) {
    sqlite.close();
    throw error;
  }
}

export function checkedVersion(sqlite: Sqlite.Database, path: string): number {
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
      for (const migration of MIGRATIONS.slice(checkedVersion(sqlite, path))) sqlite.exec(migration);
      sqlite.pragma(`application_id = ${APPLICATION_ID}`);
      sqlite.pragma(`user_version = ${WORKSPACE_FORMAT_VERSION}`);
    })
    .immediate();
}

const transactionOf = memo(({ $client }: Database) => $client.transaction((work: () => unknown) => work()));

/** Runs `work` all or nothing. It takes the write lock first, so what `work` reads still holds when it writes. */
export function inTransaction<T>(database: Database, work: () => T): T {
  return transactionOf(database).immediate(work) as T;
}

export function isWritable({ $client: sqlite }: Database): boolean {
  if (sqlite.inTransaction) return true;
  sqlite.pragma('busy_timeout = 0');
  try {
    sqlite.exec('BEGIN IMMEDIATE; ROLLBACK');
    return true;
  } catch (error) {
    // Any other failure is for the write itself to report.
    return !systemCodeOf(error).startsWith('SQLITE_BUSY');
  } finally {
    sqlite.pragma(`busy_timeout = ${BUSY_MS}`);
  }
}

/** Waits, without holding up the thread, until no other connection is writing. `onWait` can throw to give up. */
export async function untilWritable(database: Database, onWait = (): void => {}): Promise<void> {
  while (!isWritable(database)) {
    onWait();
    await pause(RETRY_MS);
  }
}

const statementsOf = memo((_database: Database) => new Map<string, Sqlite.Statement>());

/** For what runs once a record: building and compiling a query costs more than running it. */
export function prepared<Row = unknown>(database: Database, source: string): Sqlite.Statement<unknown[], Row> {
  const known = statementsOf(database);
  let statement = known.get(source);
  if (!statement) known.set(source, (statement = database.$client.prepare(source)));
  return statement as Sqlite.Statement<unknown[], Row>;
}
