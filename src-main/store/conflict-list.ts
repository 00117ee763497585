import { type Database, prepared } from './database';

/** Notes where the log has competing values for an outermost record and its rows, or for another subject. */
export function replaceConflicts(database: Database, root: string, open: { subject: string; key: string }[]): void {
  prepared(database, 'DELETE FROM conflicts WHERE root = ?').run(root);
  for (const { subject, key } of open)
    prepared(database, 'INSERT OR REPLACE INTO conflicts (subject, key, root) VALUES (?, ?, ?)').run(
      subject,
      key,
      root,
    );
}
