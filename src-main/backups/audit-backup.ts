import { desc, eq } from 'drizzle-orm';
import type { BackupReport, BackupsState } from '../../src-shared/operations/backups';
import { counted } from '../../src-shared/text/wording';
import { audit } from '../store/account-tables';
import { explainError } from '../store/storage-error';
import type { Workspace } from '../workspace/workspace';

/** A full disk is when a backup matters most, so one that cannot be logged still stands. */
export async function auditBackup(
  report: BackupReport,
  where: string,
  log: (write: (workspace: Workspace, actor: string) => Promise<void>) => Promise<void>,
): Promise<void> {
  const detail = `${counted(report.records, 'record')}, ${report.encrypted ? 'encrypted' : 'not encrypted'}: ${where}`;
  try {
    await log(({ accounts }, actor) => accounts.whenWritable(() => accounts.audit.write(actor, 'backed_up', detail)));
  } catch (error) {
    report.warnings.push(
      `The backup is sound, but the audit log could not be told of it. ${explainError(error).message}`,
    );
  }
}

export function lastWholeBackup({ database }: Workspace): BackupsState['lastWhole'] {
  const { at, actor, event, num } = audit;
  return database.select({ at, actor }).from(audit).where(eq(event, 'backed_up')).orderBy(desc(num)).get() ?? null;
}
