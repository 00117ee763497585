import { EventEmitter } from 'node:events';
import { realpathSync } from 'node:fs';
import { messageOf } from '../../src-shared/errors';
import { propertyOf } from '../../src-shared/json';
import type { ServerSettings } from '../../src-shared/operations/serving';
import type { AppEvent, Reply, Topic } from '../../src-shared/operations/table';
import { JobThreads } from '../jobs/job-threads';
import type { Origin } from '../store/change-log';
import { type RunningServer, Serving } from './serving';
import type { UserFolder } from './user-folder';
import { WindowLock } from './window-lock';
import { requireWorkspace, Workspace } from './workspace';

const POLL_MS = 500;

/** What only a host can do. */
export interface Desktop {
  /** A native folder dialog, where the host has one. */
  chooseFolder?(title: string): Promise<string | null>;
  showFolder(folder: string): Promise<void>;
  /** Someone has tried to open this workspace a second time. */
  comeForward?(): void;
}

export interface ApplicationOptions {
  folder: string;
  /** It applies to `folder` alone. Any other workspace runs its own extensions. */
  extensionsFolder?: string;
  user: UserFolder;
  desktop: Desktop;
  /** The program that a job's thread runs. */
  jobScript: string;
  /** Starts the server, where the switch in the settings is to be followed. */
  listen?(app: Application, settings: ServerSettings): Promise<RunningServer>;
}

interface Opened {
  workspace: Workspace;
  lock: WindowLock;
  serving: Serving;
  dataVersion: unknown;
}

const dataVersionOf = (workspace: Workspace): unknown =>
  workspace.database.$client.pragma('data_version', { simple: true });

/** A running app: the one workspace that it has open, and the events that keep its windows current. */
export class Application {
  readonly events = new EventEmitter<{ event: [AppEvent] }>().setMaxListeners(0);
  readonly jobs: JobThreads;
  private opened: Opened;
  private address: string | undefined;
  private readonly pending = new Set<Topic>();
  private readonly poll: NodeJS.Timeout;

  constructor(readonly options: ApplicationOptions) {
    this.jobs = new JobThreads(options.jobScript);
    this.opened = this.open(options.folder);
    this.serving.follow();
    this.remember();
    this.poll = setInterval(() => this.lookOutside(), POLL_MS).unref();
  }

  get workspace(): Workspace {
    return this.opened.workspace;
  }

  get serving(): Serving {
    return this.opened.serving;
  }

  /** If `folder` cannot be opened, the present workspace stays open. */
  async switchTo(folder: string): Promise<void> {
    requireWorkspace(folder);
    if (realpathSync(folder) === realpathSync(this.workspace.folder)) return;
    const next = this.open(folder);
    // Those who were served this workspace must never be answered from another.
    await this.serving.close();
    const previous = this.opened;
    this.opened = next;
    this.serving.follow();
    if (this.address) this.announce(this.address);
    this.remember();
    await this.shut(previous);
    this.changed('workspace');
  }

  announce(address: string): void {
    this.address = address;
    this.opened.lock.announce(address);
  }

  remember(): void {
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
    await this.shut(this.opened);
  }

  private async shut({ workspace, lock, serving }: Opened): Promise<void> {
    await serving.close();
    await this.jobs.cancelAll();
    workspace.transfers.discard();
    await workspace.close();
    lock.release();
  }

  private flush(): void {
    const topics = [...this.pending];
    this.pending.clear();
    for (const changed of topics) this.events.emit('event', { changed });
  }

  private open(folder: string): Opened {
    requireWorkspace(folder);
    const { options } = this;
    const lock = new WindowLock(folder);
    try {
      const workspace = Workspace.open(folder, {
        extensionsFolder: folder === options.folder ? options.extensionsFolder : undefined,
        onChange: (topic) => this.changed(topic),
      });
      workspace.transfers.discard();
      workspace.extensions.watch();
      workspace.events.start();
      const { listen } = options;
      const serving = new Serving(workspace, listen && ((settings) => listen(this, settings)));
      return { workspace, lock, serving, dataVersion: dataVersionOf(workspace) };
    } catch (error) {
      lock.release();
      throw error;
    }
  }

  /** Notices what others did: a second start, or a write by a job or the command line. */
  private lookOutside(): void {
    const { opened } = this;
    if (opened.lock.takeKnock()) this.options.desktop.comeForward?.();
    try {
      const dataVersion = dataVersionOf(opened.workspace);
      if (dataVersion !== opened.dataVersion) {
        opened.workspace.settings.reload();
        this.changed('profiles', 'records', 'views', 'settings', 'accounts');
      }
      opened.dataVersion = dataVersion;
    } catch (error) {
      opened.workspace.log.write('debug', `The database could not be checked for outside changes: ${messageOf(error)}`);
    }
  }
}
