import { mkdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { FieldstoneError } from '../../src-shared/errors';
import type { ProfileImport } from '../../src-shared/operations/profiles';
import type { ChangeSource } from '../../src-shared/operations/records';
import type { Topic } from '../../src-shared/operations/table';
import { Accounts } from '../accounts/accounts';
import { Roles } from '../accounts/roles';
import { FileStore } from '../attachments/file-store';
import { holdsWorkspace, openWorkspaceDatabase } from '../backups/guarded-database';
import { Bin } from '../bin/bin';
import { BundleStore } from '../bundles/bundle-store';
import { CodeBook } from '../codes/code-book';
import { DesignStore } from '../design/design-store';
import { ThisDevice } from '../devices/this-device';
import { Editor } from '../editor/editor';
import { EventPump } from '../events/event-pump';
import { DeclaredFields } from '../extensions/declared-fields';
import { ExtensionFolder } from '../extensions/extension-folder';
import { Inspector } from '../extensions/inspector';
import { SandboxFactory } from '../extensions/sandbox';
import { Switches } from '../extensions/switches';
import { FormRunner } from '../forms/form-runner';
import { overlapRule } from '../land/overlap-rule';
import { tenureRule } from '../land/tenure-rule';
import { ColumnThreads } from '../lists/column-threads';
import { Lists } from '../lists/lists';
import { Log } from '../logs/log';
import { planImport, type PlannedImport } from '../profiles/import-plan';
import type { ReadProfile } from '../profiles/profile-file';
import { ProfileStore } from '../profiles/profile-store';
import { Publisher } from '../profiles/publisher';
import { StoreDirectory } from '../records/directory';
import { History } from '../records/history';
import { RecordList } from '../records/record-list';
import { RecordStore } from '../records/record-store';
import { ViewStore } from '../records/view-store';
import { ChangeLog, type Origin } from '../store/change-log';
import { type Database, DATABASE_FILE, inTransaction } from '../store/database';
import { readProperty, writeProperty } from '../store/properties';
import { Transfers } from '../transfers/transfers';
import { UserStore } from '../users/user-store';
import { SettingsStore } from './settings-store';

export interface WorkspaceOptions {
  /** In place of the workspace's own `extensions/`. */
  extensionsFolder?: string;
  /** For a thread that works beside one that holds the write lock. Any write fails at once. */
  readOnly?: boolean;
  /** The program that a thread runs. Without it, no columns are made for long lists. */
  script?: string;
  onChange?(topic: Topic): void;
}

export function isWorkspace(folder: string): boolean {
  return holdsWorkspace(folder);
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
  readonly device: ThisDevice;
  readonly profiles: ProfileStore;
  readonly records: RecordStore;
  readonly list: RecordList;
  readonly lists: Lists;
  readonly views: ViewStore;
  readonly users: UserStore;
  readonly accounts: Accounts;
  readonly roles: Roles;
  readonly files: FileStore;
  /** Attachments that an import will add before it commits, and that its rows may name already. */
  readonly promisedFiles = new Set<string>();
  readonly transfers: Transfers;
  readonly publisher: Publisher;
  readonly designs: DesignStore;
  readonly bundles: BundleStore;
  readonly declaredFields: DeclaredFields;
  readonly bin: Bin;
  readonly extensions: ExtensionFolder;
  readonly inspector: Inspector;
  readonly runner: FormRunner;
  readonly editor: Editor;
  readonly events: EventPump;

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
    {
      extensionsFolder = join(folder, 'extensions'),
      readOnly = false,
      script,
      onChange = (): void => {},
    }: WorkspaceOptions,
  ) {
    const database = openWorkspaceDatabase(folder);
    this.database = database;
    if (readOnly) database.$client.pragma('query_only = ON');
    this.settings = new SettingsStore(database, basename(folder));
    this.log = new Log(
      join(folder, 'logs'),
      () => this.settings.current.logLevel,
      () => onChange('log'),
    );
    this.changes = new ChangeLog(database);
    this.device = new ThisDevice(database, folder);
    if (!readOnly) this.device.takePlace();
    this.users = new UserStore(database);
    this.accounts = new Accounts(database, this.users, this.log, () => this.settings.current.author);
    this.roles = new Roles(database);
    this.files = new FileStore(join(folder, 'files'));
    this.transfers = new Transfers(join(folder, 'transfers'));
    this.views = new ViewStore(database);
    const codes = new CodeBook(database);
    this.records = new RecordStore(database, this.changes, codes);
    this.list = new RecordList(database);
    this.lists = new Lists(this, script === undefined ? undefined : new ColumnThreads(script, folder));
    this.profiles = new ProfileStore(database, this.changes, {
      settings: () => this.settings.current,
      directory: (modelOf) => new StoreDirectory(this, modelOf),
    });
    const modules = {
      folder: resolve(extensionsFolder),
      sandboxes: new SandboxFactory(),
      switches: new Switches(database),
      log: this.log,
    };
    this.extensions = new ExtensionFolder({ ...modules, onChange: () => onChange('extensions') }, this, (loaded) => {
      if (readOnly || !this.declaredFields.keepUp(loaded)) return;
      onChange('profiles');
      onChange('records');
    });
    this.declaredFields = new DeclaredFields(this);
    this.bundles = new BundleStore(database);
    this.runner = new FormRunner(database, this.records, codes, this.extensions, [overlapRule, tenureRule], this.roles);
    this.publisher = new Publisher(this);
    this.designs = new DesignStore(this);
    this.inspector = new Inspector(this.extensions, this.runner);
    this.bin = new Bin(database, this.records, this.runner);
    this.editor = new Editor(this);
    this.events = new EventPump(this, onChange);
    if (readOnly) return;
    if (this.users.all().length === 0) this.users.ensure(this.settings.current.author);
    if (readProperty(database, 'needsIndexing')) this.indexAfterUpgrade();
  }

  /** A migration is SQL, and so can only ask for this. */
  private indexAfterUpgrade(): void {
    inTransaction(this.database, () => {
      for (const model of this.profiles.allModels()) this.records.reindex(model);
      writeProperty(this.database, 'needsIndexing', false);
    });
  }

  history(): History {
    return new History(this.database, this.changes);
  }

  /** For the command line, which acts as the owner of the folder. */
  origin(source: ChangeSource): Origin {
    return { author: this.settings.current.author, source };
  }

  planProfiles(incoming: ReadProfile[], { existing = 'update' }: ImportOptions): PlannedImport[] {
    const stored = this.profiles.all().map(({ source }) => source);
    return planImport(incoming, stored, existing, this.settings.current.language);
  }

  /** Takes in all the profiles, or none. */
  importProfiles(incoming: ReadProfile[], options: ImportOptions = {}): ProfileImport[] {
    return this.publisher.atomically(() => {
      const plan = this.planProfiles(incoming, options);
      for (const { profile, report } of plan) {
        if (report.outcome !== 'unchanged') this.publisher.publish(profile, options.origin ?? this.origin('import'));
      }
      return plan.map(({ report }) => report);
    });
  }

  async close(): Promise<void> {
    await this.events.stop();
    await this.extensions.close();
    this.device.noteSequence();
    await this.lists.close();
    this.database.$client.close();
  }
}

interface ImportOptions {
  existing?: 'update' | 'copy';
  origin?: Origin;
}
