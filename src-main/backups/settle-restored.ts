import { AuditLog } from '../accounts/audit-log';
import { signIns } from '../store/account-tables';
import { type Database, inTransaction } from '../store/database';

/** What must differ in a database that has come back from the past. */
export function settleRestored(database: Database, actor: string, source: string): void {
  inTransaction(database, () => {
    // Any of them may have been ended since.
    database.delete(signIns).run();
    new AuditLog(database).write(actor, 'backup_restored', source);
  });
}
