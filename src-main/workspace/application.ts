import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { FieldstoneError, messageOf } from '../../src-shared/errors';
import { propertyOf } from '../../src-shared/json';
import type { Language } from '../../src-shared/language/languages';
import type { OpenedBundle } from '../../src-shared/operations/desktop';
import type { ServerSettings } from '../../src-shared/operations/serving';
import type { AppEvent, Reply, Topic } from '../../src-shared/operations/table';
import type { DailyClock } from '../backups/daily-clock';
import { JobThreads } from '../jobs/job-threads';
import type { Origin } from '../store/change-log';
import { type Keeper, Opened, type Opening } from './opened';
import type { RunningServer, Serving } from './serving';
import type { UserFolder } from './user-folder';
import { WindowLock } from './window-lock';
import { requireWorkspace, type Workspace } from './workspace';

const POLL_MS = 500;

/** What only a host can do. */
export interface Desktop {
  /** A native folder dialog, where the host has one. */
  chooseFolder?(title: string): Promise<string | null>;
  chooseFile?(title: string): Promise<string | null>;
  showFolder(folder: string): Promise<void>;
  /** Someone has tried to open this workspace a second time, perhaps for the bundle at a path. */
  comeForward?(bundle: string): void;
  takeBundle?(): OpenedBundle | null;
  setLanguage?(language: Language): Promise<void>;
}

export interface ApplicationOptions {
  folder: string;
  /** It applies to `folder` alone. Any other workspace runs its own extensions. */
  extensionsFolder?: string;
  /** The path of a bundle, for the app that has `folder` open already, if one has. */
  bundle?: string;
  user: UserFolder;
  desktop: Desktop;
  /** The program that a job's thread runs. */
  jobScript: string;
  /** Starts the server, where the switch in the settings is to be followed. */
  listen?(app: Application, settings: ServerSettings): Promise<RunningServer>;
}

/** A running app: the one workspace that it has open, and the events that keep its windows current. */
export class Application {
  readonly events = new EventEmitter<{ event: [AppEvent] }>().setMaxListeners(0);
  readonly jobs: JobThreads;
  private opened: Opened;
  private lock: WindowLock;
  private address: string | undefined;
  private readonly pending = new Set<Topic>();
  private readonly poll: NodeJS.Timeout;

  constructor(readonly options: ApplicationOptions) {
    this.jobs = new JobThreads(options.jobScript);
    [this.opened, this.lock] = this.lockAndOpen(options.folder, options.bundle);
    this.serving.follow();
    this.remember();
    this.poll = setInterval(() => this.lookOutside(), POLL_MS).unref();
  }

  get workspace(): Workspace {
    return this.opened.workspace;
  }

  /** The folder that the app is on, also while the workspace there is too damaged to be opened. */
  get folder(): string {
    return this.opened.folder;
  }

  get damage(): string | null {
    return this.opened.damage;
  }

  get daily(): DailyClock {
    return this.opened.daily;
  }

  get serving(): Serving {
    return this.opened.serving;
  }

  /** If `folder` cannot be opened, the present workspace stays open. */
  async switchTo(folder: string): Promise<void> {
    requireWorkspace(folder);
    if (realpathSync(folder) === realpathSync(this.folder)) return;
    const next = this.lockAndOpen(folder);
    // Those who were served this workspace must never be answered from another.
    await this.serving.close();
    const { opened, lock } = this;
    [this.opened, this.lock] = next;
    this.serving.follow();
    if (this.address) this.announce(this.address);
    this.remember();
    await opened.close(this.jobs);
    lock.release();
    this.changed('workspace');
  }

  /** Closes the workspace and opens it again, with no call answered in between. */
  async reopen({ meanwhile, despiteDamage }: { meanwhile?(): void; despiteDamage?: boolean }): Promise<void> {
    const { folder, isClosing } = this.opened;
    if (isClosing) throw new FieldstoneError('conflict', 'The workspace is being closed already.');
    await this.opened.close(this.jobs);
    try {
      meanwhile?.();
      this.opened = this.open(folder, { despiteDamage, isForRescue: () => false });
      this.changed('workspace');
    } catch (error) {
      // Having closed the workspace, the app must be left with something to show.
      this.opened = this.open(folder, { isForRescue: () => true });
      throw error;
    } finally {
      this.serving.follow();
      this.remember();
    }
  }

  announce(address: string): void {
    this.address = address;
    this.lock.announce(address);
  }

  remember(): void {
    if (this.damage !== null) return;
    const { folder, settings, log } = this.workspace;
    try {
      this.options.user.remember({ name: settings.current.workspaceName, folder });
    } catch (error) {
      log.write('warn', `The list of recent workspaces could not be saved: ${messageOf(error)}`);
    }
  }

  /** Tells the windows, once for a burst of changes. */
  changed(...topics: Topic[]): void {
    if (this.pending.size === 0) setImmediate(() => this.flush());
    for (const topic of topics) this.pending.add(topic);
  }

  async runJob(name: string, input: unknown, origin: Origin): Promise<Reply> {
    const { folder, extensions } = this.workspace;
    const job = String(propertyOf(input, 'job'));
    const order = { folder, extensionsFolder: extensions.path, name, input, origin };
    const reply = await this.jobs.run(job, order, (progress) => this.events.emit('event', { job, progress }));
    this.lookOutside();
    return reply;
  }

  /** A window has closed or reloaded. Its forms become waiting drafts. */
  disconnect(client: string): void {
    this.workspace.editor.closeAllOf(client);
    this.changed('drafts');
  }

  async close(): Promise<void> {
    clearInterval(this.poll);
    await this.opened.close(this.jobs);
    this.lock.release();
  }

  private flush(): void {
    const topics = [...this.pending];
    this.pending.clear();
    for (const changed of topics) this.events.emit('event', { changed });
  }

  private lockAndOpen(folder: string, note?: string): [Opened, WindowLock] {
    requireWorkspace(folder);
    const lock = new WindowLock(folder, note);
    try {
      return [this.open(resolve(folder)), lock];
    } catch (error) {
      lock.release();
      throw error;
    }
  }

  private open(folder: string, opening?: Opening): Opened {
    const { listen, ...options } = this.options;
    const keeper: Keeper = {
      extensionsFolder: folder === resolve(options.folder) ? options.extensionsFolder : undefined,
      onChange: (topic) => this.changed(topic),
      listen: listen && ((settings) => listen(this, settings)),
      script: this.options.jobScript,
      backUp: () => this.runJob('backups.daily', { job: randomUUID() }, this.workspace.origin('form')),
    };
    return new Opened(folder, keeper, opening);
  }

  /** Notices what others did: a second start, or a write by a job or the command line. */
  private lookOutside(): void {
    const { opened } = this;
    const note = this.lock.takeKnock();
    if (note !== null) this.options.desktop.comeForward?.(note);
    try {
      opened.workspace.device.noteSequence();
      if (!opened.wasWrittenByOthers()) return;
      opened.workspace.settings.reload();
      this.changed('profiles', 'records', 'views', 'settings', 'accounts');
    } catch (error) {
      opened.workspace.log.write('debug', `The database could not be checked for outside changes: ${messageOf(error)}`);
    }
  }
}
