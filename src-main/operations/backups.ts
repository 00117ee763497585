import { existsSync, readdirSync, rmdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { FieldstoneError } from '../../src-shared/errors';
import { localDate } from '../../src-shared/fields/calendar';
import {
  BACKUP_ENDING,
  type backupOperations,
  type BackupReport,
  type BackupSource,
} from '../../src-shared/operations/backups';
import { accessDenied } from '../accounts/roles';
import { auditBackup, lastWholeBackup } from '../backups/audit-backup';
import { notedDamage } from '../backups/damage';
import { type Contents, contentsOf } from '../backups/database-copy';
import { isScratch, removeFolder } from '../backups/disk';
import { Shelf } from '../backups/shelf';
import { swapIn } from '../backups/swap';
import { DATABASE_FILE } from '../store/database';
import { safeFileName } from '../transfers/transfers';
import { isWorkspace, type Workspace } from '../workspace/workspace';
import { forWindow } from './exports';
import type { Handlers, JobContext } from './handlers';
import { folderName, typedPath } from './workspace';

const pathOf = ({ transfers }: Workspace, source: BackupSource): string =>
  'path' in source ? typedPath(source.path) : transfers.pathOf(source);

function backupName({ settings }: Workspace, copy = 1): string {
  const day = localDate(new Date());
  return safeFileName(`${settings.current.workspaceName} ${day}${copy > 1 ? ` (${copy})` : ''}${BACKUP_ENDING}`);
}

async function backUp(
  { workspace, origin, watch }: JobContext,
  contents: { passphrase?: string; basemaps: boolean },
  path: string,
  where = path,
): Promise<BackupReport> {
  const { makeBackup } = await import('../backups/make-backup');
  const order = { ...contents, folder: workspace.folder, extensionsFolder: workspace.extensions.path };
  const report = await makeBackup({ ...order, attachments: true }, path, watch);
  await auditBackup(report, where, (write) => write(workspace, origin.author));
  return report;
}

function stagedFolder({ folder, stage }: { folder: string; stage: string }): string {
  if (!isScratch(stage)) throw new FieldstoneError('bad_input', 'That is not a backup that waits to be restored.');
  return join(typedPath(folder), stage);
}

/** It may be too damaged to be counted, and must be restorable all the same. */
function presentContents({ database: { $client: sqlite } }: Workspace): Contents | undefined {
  try {
    return contentsOf(sqlite, sqlite.name);
  } catch {
    return undefined;
  }
}

const occupied = (folder: string): FieldstoneError =>
  new FieldstoneError('refused', `${folder} already holds a workspace. Choose another name or place.`);

export const backupHandlers: Handlers<typeof backupOperations> = {
  'backups.state': (_input, { app, workspace }) => ({
    shelf: new Shelf(workspace.folder).list(),
    lastWhole: lastWholeBackup(workspace),
    problem: app.daily.problem,
  }),

  'backups.damage': (_input, { workspace }) => notedDamage(workspace.folder),

  async 'backups.download'({ passphrase, basemaps }, context) {
    const [file, report] = await forWindow(context.workspace, backupName(context.workspace), (path) =>
      backUp(context, { passphrase, basemaps }, path, 'a download'),
    );
    return { ...report, file };
  },

  async 'backups.save'({ folder, passphrase, basemaps }, context) {
    const named = (copy: number): string => join(typedPath(folder), backupName(context.workspace, copy));
    let copy = 1;
    while (existsSync(named(copy))) copy += 1;
    const path = named(copy);
    return { ...(await backUp(context, { passphrase, basemaps }, path)), path };
  },

  async 'backups.daily'(_input, { workspace: { folder, extensions }, watch }) {
    const { makeDailyBackup } = await import('../backups/make-backup');
    await makeDailyBackup({ folder, extensionsFolder: extensions.path }, watch);
  },

  'backups.verify': async (_input, { workspace, watch }) =>
    (await import('../backups/verify')).verifyWorkspace(workspace, watch),

  async 'backups.recoverFiles'({ source, passphrase }, { workspace, watch }) {
    const { recoverFiles } = await import('../backups/recover-files');
    return { recovered: await recoverFiles(workspace, { path: pathOf(workspace, source), passphrase }, watch) };
  },

  'restore.rescue': (_input, { app: { folder, damage } }) =>
    damage === null ? null : { folder, damage, shelf: new Shelf(folder).list() },

  async 'restore.openAnyway'(_input, { app }) {
    if (app.damage !== null) await app.reopen({ despiteDamage: true });
  },

  'restore.chooseFile': async (_input, { app }) => (await app.options.desktop.chooseFile?.('Choose a backup')) ?? null,

  async 'restore.stage'({ source, passphrase, name, ...input }, { workspace, origin, watch }) {
    const folder = join(typedPath(input.folder), name ? folderName(name) : '');
    if (name && isWorkspace(folder)) throw occupied(folder);
    const { stageRestore } = await import('../backups/stage-restore');
    const actor = origin.author || 'Someone at this computer';
    const staged = await stageRestore({ path: pathOf(workspace, source), passphrase, folder, actor }, watch);
    if ('id' in source) workspace.transfers.discard(source.id);
    const isOpen = folder === workspace.folder && origin.role === 'admin';
    return { ...staged, ...(isOpen && { present: presentContents(workspace) }) };
  },

  async 'restore.finish'(input, { app, caller }) {
    const folder = typedPath(input.folder);
    if (!existsSync(join(stagedFolder(input), DATABASE_FILE)))
      throw new FieldstoneError('not_found', 'The unpacked backup is no longer there. Start again.');
    if (folder !== app.folder) {
      if (isWorkspace(folder)) throw occupied(folder);
      swapIn(folder, input.stage);
      return app.switchTo(folder);
    }
    if (app.damage === null && caller?.role !== 'admin')
      throw accessDenied('Only an administrator may restore over this workspace.');
    await app.reopen({ meanwhile: () => swapIn(folder, input.stage) });
  },

  'restore.discard': (input) => {
    const stage = stagedFolder(input);
    if (!existsSync(stage)) return;
    removeFolder(stage);
    if (readdirSync(dirname(stage)).length === 0) rmdirSync(dirname(stage));
  },
};
