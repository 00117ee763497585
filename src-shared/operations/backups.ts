import { z } from 'zod';
import { type Transfer, transferSchema } from './jobs';
import { needs } from './operation';

export const BACKUP_ENDING = '.fsbackup';

export const SHELF_KINDS = {
  daily: 'Daily backup',
  upgrade: 'Before an upgrade',
  replaced: 'Before a restore',
} as const;
export type ShelfKind = keyof typeof SHELF_KINDS;

/** A backup that Fieldstone made by itself, in the workspace's `backups/`. */
export interface ShelvedBackup {
  kind: ShelfKind;
  /** It orders them, which a clock cannot be trusted to do. */
  serial: number;
  at: string;
  path: string;
  /** Of the file, or of a replaced workspace's database. */
  bytes: number;
}

export interface BackupReport {
  bytes: number;
  records: number;
  attachments: number;
  extensions: number;
  basemaps: number;
  encrypted: boolean;
  /** What could not be put in. */
  warnings: string[];
}

/** A backup that has been unpacked and checked. Nothing has been replaced yet. */
export interface StagedRestore {
  /** The workspace's folder, and the name of the hidden one within it that holds the backup. */
  folder: string;
  stage: string;
  workspaceName: string;
  madeAt: string;
  records: number;
  attachments: number;
  warnings: string[];
  /** Of the open workspace, where that is the one to be replaced. */
  present?: { workspaceName: string; records: number };
}

export interface Finding {
  kind: 'database' | 'attachment' | 'record';
  message: string;
  record?: string;
  /** Within the workspace. */
  file?: string;
}

export interface VerifyReport {
  ok: boolean;
  records: number;
  changes: number;
  attachments: number;
  /** How many there are. `problems` lists the first of them. */
  problemCount: number;
  problems: Finding[];
  /** What is amiss, but harms no record as it now is. */
  warnings: string[];
}

export interface BackupsState {
  shelf: ShelvedBackup[];
  lastWhole: { at: string; actor: string } | null;
  /** Why today's daily backup was not made. */
  problem: string | null;
}

/** A workspace that was not opened, since its database is damaged. */
export interface Rescue {
  folder: string;
  damage: string;
  shelf: ShelvedBackup[];
}

const path = z.string().trim().min(1);
const passphrase = z.string().min(1).max(1000).optional();
const contents = { passphrase, basemaps: z.boolean() };
const source = { source: z.union([z.strictObject({ path }), transferSchema]), passphrase };
const staged = { folder: path, stage: z.string() };

export type BackupSource = z.infer<typeof source.source>;

export const backupOperations = {
  'backups.state': needs('administer').takes({}).reads<BackupsState>(),
  /** What is known to be wrong with the database of the open workspace. */
  'backups.damage': needs('signIn').takes({}).reads<string | null>(),
  'backups.download': needs('administer').takes(contents).runs<BackupReport & { file: Transfer }>(),
  'backups.save': needs('administer', 'thisComputer')
    .takes({ ...contents, folder: path })
    .runs<BackupReport & { path: string }>(),
  'backups.daily': needs('administer').takes({}).runs(),
  'backups.verify': needs('administer').takes({}).runs<VerifyReport>(),
  'backups.recoverFiles': needs('administer', 'thisComputer').takes(source).runs<{ recovered: number }>(),

  // A new laptop and a damaged workspace have no account to sign in to. `restore.finish` guards a sound workspace.
  'restore.rescue': needs('thisComputer').takes({}).reads<Rescue | null>(),
  'restore.openAnyway': needs('thisComputer').takes({}).reads(),
  'restore.chooseFile': needs('thisComputer').takes({}).reads<string | null>(),
  /** With a `name`, it is for a new workspace of that name within `folder`. */
  'restore.stage': needs('thisComputer')
    .takes({ ...source, folder: path, name: z.string().trim().min(1).max(100).optional() })
    .runs<StagedRestore>(),
  'restore.finish': needs('thisComputer').takes(staged).reads(),
  'restore.discard': needs('thisComputer').takes(staged).reads(),
};
