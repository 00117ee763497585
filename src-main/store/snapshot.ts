import { type Database, prepared } from './database';

const READING_KB = 8 * 1024;

/** Several reads with no pause between them, which another connection's commit must not come between. */
export function atOneMoment<T>(database: Database, read: () => T): T {
  if (database.$client.inTransaction) return read();
  prepared(database, 'BEGIN').run();
  try {
    return read();
  } finally {
    if (database.$client.inTransaction) prepared(database, 'COMMIT').run();
  }
}

/**
 * Everything that `work` reads is as it was at one moment, while others carry on writing. Nothing else may use this
 * connection meanwhile, so it is for a job or a command.
 */
export async function inSnapshot<T>({ $client: sqlite }: Database, work: () => Promise<T>): Promise<T> {
  const cacheSize = Number(sqlite.pragma('cache_size', { simple: true }));
  // Such work reads each page once, and a large cache would only fill up.
  sqlite.pragma(`cache_size = -${READING_KB}`);
  sqlite.exec('BEGIN');
  try {
    return await work();
  } finally {
    sqlite.pragma(`cache_size = ${cacheSize}`);
    if (sqlite.inTransaction) sqlite.exec('ROLLBACK');
  }
}
