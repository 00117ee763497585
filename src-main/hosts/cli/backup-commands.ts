import { resolve } from 'node:path';
import type { Command } from 'commander';
import { type BackupReport, SHELF_KINDS, type VerifyReport } from '../../../src-shared/operations/backups';
import { sizeText } from '../../../src-shared/text/size';
import { counted } from '../../../src-shared/text/wording';
import { auditBackup } from '../../backups/audit-backup';
import { noteDamage } from '../../backups/damage';
import { Shelf } from '../../backups/shelf';
import { DamagedDatabase, explainError } from '../../store/storage-error';
import { Workspace } from '../../workspace/workspace';
import { interruptible } from './interruptible';
import { readPassphrase } from './passphrase';
import { addRestoreCommand, restoreOffer } from './restore-command';
import { ownerOf, type Terminal } from './terminal';

interface BackupOptions {
  encrypt?: boolean;
  basemaps?: boolean;
  daily?: boolean;
}

/** No extension runs and no webhook is sent, since nothing here should depend on them or set them off. */
async function quietly<T>(terminal: Terminal, work: (workspace: Workspace) => Promise<T>): Promise<T> {
  const workspace = Workspace.open(await terminal.existingFolder(), { extensionsFolder: terminal.extensionsFolder });
  try {
    return await work(workspace);
  } finally {
    await workspace.close();
  }
}

function describeBackup(path: string, report: BackupReport): string[] {
  const held = [
    counted(report.records, 'record'),
    counted(report.attachments, 'attachment'),
    counted(report.extensions, 'extension file'),
    ...(report.basemaps > 0 ? [counted(report.basemaps, 'basemap')] : []),
  ];
  return [
    `Wrote and checked ${path} (${sizeText(report.bytes)}): ${held.join(', ')}.`,
    report.encrypted ? 'It is encrypted, and cannot be restored without its passphrase.' : 'It is not encrypted.',
  ];
}

async function backUp(terminal: Terminal, file: string | undefined, options: BackupOptions): Promise<void> {
  const place = { folder: await terminal.existingFolder(), extensionsFolder: terminal.extensionsFolder };
  const { makeBackup, makeDailyBackup } = await import('../../backups/make-backup');
  if (file === undefined) {
    const path = await interruptible(terminal.watch(), (watch) => makeDailyBackup(place, watch));
    return terminal.result({ path }, [path ? `Wrote and checked ${path}` : "Today's backup has been made already."]);
  }
  const isEncrypted = options.encrypt || process.env.FIELDSTONE_PASSPHRASE;
  const passphrase = isEncrypted ? await readPassphrase({ isNew: true }) : undefined;
  const order = { ...place, passphrase, attachments: true, basemaps: options.basemaps === true };
  const path = resolve(file);
  const report = await interruptible(terminal.watch(), (watch) => makeBackup(order, path, watch));
  await auditBackup(report, path, (write) => quietly(terminal, (workspace) => write(workspace, ownerOf(workspace))));
  for (const warning of report.warnings) terminal.warn(warning);
  terminal.result({ path, ...report }, describeBackup(path, report));
}

function describeFindings(report: VerifyReport, folder: string): string[] {
  const { records, changes, attachments, problems, problemCount } = report;
  const checked = [counted(records, 'record'), counted(changes, 'change'), counted(attachments, 'attachment')];
  if (report.ok) return [`The workspace is sound: ${checked.join(', ')}.`];
  return [
    `Found ${counted(problemCount, 'problem')}:`,
    ...problems.flatMap(({ message, record, file }) => [
      `  ${message}`,
      ...(record ? [`    Record ${record}${file ? `, ${file}` : ''}`] : []),
    ]),
    ...(problemCount > problems.length ? [`  And ${(problemCount - problems.length).toLocaleString('en')} more.`] : []),
    problems.every(({ kind }) => kind === 'attachment')
      ? 'Attach the files again, or take them from a backup with "fieldstone restore FILE --attachments-only".'
      : restoreOffer(folder),
  ];
}

async function verify(terminal: Terminal): Promise<void> {
  const { damageReport, verifyWorkspace } = await import('../../backups/verify');
  let report: VerifyReport;
  try {
    // Most of it never yields, and it leaves nothing to tidy up, so Ctrl+C simply ends it.
    report = await quietly(terminal, (workspace) => verifyWorkspace(workspace, terminal.watch()));
  } catch (error) {
    const cause = explainError(error);
    if (!(cause instanceof DamagedDatabase)) throw error;
    noteDamage(terminal.folder, cause.found);
    report = damageReport([cause.found]);
  }
  for (const warning of report.warnings) terminal.warn(warning);
  terminal.result(report, describeFindings(report, terminal.folder));
  if (!report.ok) process.exitCode = 1;
}

export function addBackupCommands(program: Command, terminal: Terminal): void {
  program
    .command('backup')
    .description('write the whole workspace to one file, encrypted if FIELDSTONE_PASSPHRASE is set')
    .argument('[file]')
    .option('--encrypt', 'ask for a passphrase')
    .option('--basemaps', 'put in the basemaps too')
    .option('--daily', "make today's automatic backup, in place of a file")
    .action((file: string | undefined, options: BackupOptions, command: Command) => {
      if (options.daily && (file !== undefined || options.encrypt || options.basemaps))
        command.error('error: --daily takes no file and no other option');
      if (!options.daily && !file) command.error("error: missing required argument 'file'");
      return backUp(terminal, file, options);
    });
  program
    .command('backups')
    .description('list the automatic backups, newest first')
    .action(async () => {
      const backups = new Shelf(await terminal.existingFolder()).list();
      const lines = backups.map(({ kind, bytes, path }) => `${path}  ${SHELF_KINDS[kind]}, ${sizeText(bytes)}`);
      terminal.result(backups, lines.length > 0 ? lines : ['There are no automatic backups yet.']);
    });
  addRestoreCommand(program, terminal);
  program
    .command('verify')
    .description("check the database, the attachments' hashes, and the records against the log")
    .action(() => verify(terminal));
}
