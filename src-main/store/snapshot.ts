import type { Database } from './database';

/**
 * Everything that `work` reads is as it was at one moment, while others carry on writing. Nothing else may use this
 * connection meanwhile, so it is for a job or a command.
 */
export async function inSnapshot<T>({ $client: sqlite }: Database, work: () => Promise<T>): Promise<T> {
  sqlite.exec('BEGIN');
  try {
    return await work();
  } finally {
    if (sqlite.inTransaction) sqlite.exec('ROLLBACK');
  }
}
