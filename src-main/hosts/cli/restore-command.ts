import { join } from 'node:path';
import type { Command } from 'commander';
import { FieldstoneError } from '../../../src-shared/errors';
import { counted, quoted } from '../../../src-shared/text/wording';
import { removeFolder } from '../../backups/disk';
import { Shelf } from '../../backups/shelf';
import { swapIn } from '../../backups/swap';
import { accountName } from '../../workspace/settings-store';
import { WindowLock } from '../../workspace/window-lock';
import { interruptible } from './interruptible';
import { readPassphrase } from './passphrase';
import type { Terminal } from './terminal';

/** What to do about a damaged database. */
export function restoreOffer(folder: string): string {
  const newest = new Shelf(folder).list().find(({ kind }) => kind !== 'replaced');
  return newest
    ? `To go back to the newest automatic backup, and keep the present workspace beside it, run:\n  fieldstone --workspace "${folder}" restore "${newest.path}"`
    : 'This workspace has no automatic backup. Restore one of your own with "fieldstone restore FILE", which keeps the present workspace.';
}

async function passphraseFor(path: string): Promise<string | undefined> {
  const { kindOf } = await import('../../backups/backup-file');
  const kind = await kindOf(path).catch(() => undefined);
  return kind === 'encrypted' ? readPassphrase() : process.env.FIELDSTONE_PASSPHRASE || undefined;
}

function lockOut(folder: string): WindowLock {
  try {
    return new WindowLock(folder);
  } catch (error) {
    if (!(error instanceof FieldstoneError)) throw error;
    throw new FieldstoneError(
      'workspace_busy',
      `${folder} is open in Fieldstone, so nothing was restored. Close it first, or restore from its Backups screen.`,
    );
  }
}

async function restore(terminal: Terminal, path: string): Promise<void> {
  const { folder } = terminal;
  const { stageRestore } = await import('../../backups/stage-restore');
  // Taken early where an app may have it, so that nobody waits for a long unpacking only to be refused.
  let lock = WindowLock.wasEverTaken(folder) ? lockOut(folder) : undefined;
  try {
    const order = { path, folder, passphrase: await passphraseFor(path), actor: `${accountName()} (command line)` };
    const {
      stage,
      folder: _,
      ...restored
    } = await interruptible(terminal.watch(), (watch) => stageRestore(order, watch));
    try {
      lock ??= lockOut(folder);
      const kept = swapIn(folder, stage);
      for (const warning of restored.warnings) terminal.warn(warning);
      const held = `${counted(restored.records, 'record')} and ${counted(restored.attachments, 'attachment')}`;
      terminal.result({ workspace: folder, kept, ...restored }, [
        `Restored ${quoted(restored.workspaceName)} as of ${restored.madeAt} into ${folder}, with ${held}.`,
        ...(kept ? [`The workspace that was there is kept in ${kept}`] : []),
      ]);
    } finally {
      removeFolder(join(folder, stage));
    }
  } finally {
    lock?.release();
  }
}

function recoverAttachments(terminal: Terminal, path: string): Promise<void> {
  return terminal.withWorkspace(async (workspace) => {
    const { recoverFiles } = await import('../../backups/recover-files');
    const source = { path, passphrase: await passphraseFor(path) };
    const recovered = await interruptible(terminal.watch(), (watch) => recoverFiles(workspace, source, watch));
    terminal.result({ recovered }, [`Took ${counted(recovered, 'missing or damaged attachment')} from the backup.`]);
  });
}

export function addRestoreCommand(program: Command, terminal: Terminal): void {
  program
    .command('restore')
    .description('put a backup in place of the workspace, which is kept, or into a new folder')
    .argument('<file>')
    .option('--attachments-only', 'take only the attachments that the workspace has lost, and change no record')
    .action((file: string, { attachmentsOnly }: { attachmentsOnly?: boolean }) =>
      attachmentsOnly ? recoverAttachments(terminal, file) : restore(terminal, file),
    );
}
