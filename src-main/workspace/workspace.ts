import { existsSync, mkdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { FieldstoneError } from '../../src-shared/errors';
import type { ProfileImport } from '../../src-shared/operations/profiles';
import type { ChangeSource } from '../../src-shared/operations/records';
import type { Topic } from '../../src-shared/operations/table';
import { Editor } from '../editor/editor';
import { ExtensionFolder } from '../extensions/extension-folder';
import { Inspector } from '../extensions/inspector';
import { SandboxFactory } from '../extensions/sandbox';
import { Switches } from '../extensions/switches';
import { FormRunner } from '../forms/form-runner';
import { Log } from '../logs/log';
import { planImport } from '../profiles/import-plan';
import type { ReadProfile } from '../profiles/profile-file';
import { ProfileStore } from '../profiles/profile-store';
import { Bin } from '../records/bin';
import { RecordList } from '../records/record-list';
import { RecordStore } from '../records/record-store';
import { ChangeLog, type Origin } from '../store/change-log';
import { type Database, inTransaction, openDatabase } from '../store/database';
import { SettingsStore } from './settings-store';

const DATABASE_FILE = 'fieldstone.db';

export interface WorkspaceOptions {
  /** In place of the workspace's own `extensions/`. */
  extensionsFolder?: string;
  onChange?(topic: Topic): void;
}

export function isWorkspace(folder: string): boolean {
  return existsSync(join(folder, DATABASE_FILE));
}

export function requireWorkspace(folder: string): void {
  if (isWorkspace(folder)) return;
  throw new FieldstoneError('no_workspace', `${folder} is not a Fieldstone workspace: it has no ${DATABASE_FILE}.`);
}

/** One open workspace: its folder, its database, and the parts that work on them. */
export class Workspace {
  readonly database: Database;
  readonly settings: SettingsStore;
  readonly log: Log;
  readonly changes: ChangeLog;
  readonly profiles: ProfileStore;
  readonly records: RecordStore;
  readonly list: RecordList;
  readonly bin: Bin;
  readonly extensions: ExtensionFolder;
  readonly inspector: Inspector;
  readonly runner: FormRunner;
  readonly editor: Editor;

  static open(folder: string, options: WorkspaceOptions = {}): Workspace {
    requireWorkspace(folder);
    return new Workspace(resolve(folder), options);
  }

  static create(folder: string, options: WorkspaceOptions = {}): Workspace {
    if (isWorkspace(folder))
      throw new FieldstoneError('refused', `${folder} already holds a workspace. Nothing was changed.`);
    for (const part of ['extensions', 'files', 'logs', 'backups']) mkdirSync(join(folder, part), { recursive: true });
    return new Workspace(resolve(folder), options);
  }

  private constructor(
    readonly folder: string,
    { extensionsFolder = join(folder, 'extensions'), onChange = (): void => {} }: WorkspaceOptions,
  ) {
    const database = openDatabase(join(folder, DATABASE_FILE));
    const settings = new SettingsStore(database, basename(folder));
    const log = new Log(
      join(folder, 'logs'),
      () => settings.current.logLevel,
      () => onChange('log'),
    );
    const changes = new ChangeLog(database);
    const profiles = new ProfileStore(database, changes, () => settings.current.language);
    const records = new RecordStore(database, changes);
    const list = new RecordList(database);
    const extensions = new ExtensionFolder(
      {
        folder: resolve(extensionsFolder),
        sandboxes: new SandboxFactory(),
        switches: new Switches(database),
        log,
        onChange: () => onChange('extensions'),
      },
      { profiles, records, list },
    );
    const runner = new FormRunner(database, records, extensions);
    this.database = database;
    this.settings = settings;
    this.log = log;
    this.changes = changes;
    this.profiles = profiles;
    this.records = records;
    this.list = list;
    this.bin = new Bin(database, records);
    this.extensions = extensions;
    this.inspector = new Inspector(extensions);
    this.runner = runner;
    this.editor = new Editor({ database, changes, profiles, records, runner, extensions });
  }

  origin(source: ChangeSource): Origin {
    return { author: this.settings.current.author, source };
  }

  /** Takes in all the profiles, or none. */
  importProfiles(
    incoming: ReadProfile[],
    { existing = 'update', dryRun = false }: ImportOptions = {},
  ): ProfileImport[] {
    const { profiles } = this;
    try {
      return inTransaction(this.database, () => {
        const stored = profiles.all().map(({ profile }) => profile);
        const plan = planImport(incoming, stored, existing, this.settings.current.language);
        for (const { profile, report } of plan) {
          if (dryRun || report.outcome === 'unchanged') continue;
          profiles.publish(profile, this.origin('import'));
          for (const model of profiles.get(profile.key).models) this.records.reindex(model);
        }
        return plan.map(({ report }) => report);
      });
    } catch (error) {
      profiles.forget();
      throw error;
    }
  }

  async close(): Promise<void> {
    await this.extensions.close();
    this.database.$client.close();
  }
}

interface ImportOptions {
  existing?: 'update' | 'copy';
  dryRun?: boolean;
}
