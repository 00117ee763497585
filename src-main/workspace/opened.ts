import type { FieldstoneError } from '../../src-shared/errors';
import type { ServerSettings } from '../../src-shared/operations/serving';
import type { Reply, Topic } from '../../src-shared/operations/table';
import { DailyClock } from '../backups/daily-clock';
import { checkAtStart } from '../backups/damage';
import { sweepScratch } from '../backups/disk';
import { openStandIn, removeStandIn } from '../backups/stand-in';
import { finishRestore } from '../backups/swap';
import { DamagedDatabase, explainError } from '../store/storage-error';
import { type RunningServer, Serving } from './serving';
import { Workspace } from './workspace';

/** What an open workspace needs of its app. */
export interface Keeper {
  extensionsFolder: string | undefined;
  onChange(topic: Topic): void;
  listen: ((settings: ServerSettings) => Promise<RunningServer>) | undefined;
  backUp(): Promise<Reply>;
  /** The program that a thread runs. */
  script: string;
}

export interface Opening {
  /** The database is not checked first. */
  despiteDamage?: boolean;
  /** Whether a failure to open leads to the screen that offers a restore. Any other is thrown. */
  isForRescue?(cause: FieldstoneError): boolean;
}

const isDamage = (cause: FieldstoneError): boolean => cause instanceof DamagedDatabase;

/** A workspace that an app has open, with all that runs beside it. */
export class Opened {
  readonly workspace: Workspace;
  /** Why `workspace` is only a stand-in for the one in `folder`. */
  readonly damage: string | null = null;
  readonly serving: Serving;
  readonly daily: DailyClock;
  isClosing = false;
  private dataVersion: unknown;

  constructor(
    readonly folder: string,
    { extensionsFolder, script, onChange, listen, backUp }: Keeper,
    { despiteDamage = false, isForRescue = isDamage }: Opening = {},
  ) {
    try {
      sweepScratch(folder);
      finishRestore(folder);
      if (!despiteDamage) checkAtStart(folder);
      this.workspace = Workspace.open(folder, { extensionsFolder, script, onChange });
    } catch (error) {
      const cause = explainError(error);
      if (!isForRescue(cause)) throw error;
      this.damage = cause instanceof DamagedDatabase ? cause.found : cause.message;
      this.workspace = openStandIn(folder);
    }
    const { workspace } = this;
    this.daily = new DailyClock(workspace, backUp, () => onChange('settings'));
    this.serving = new Serving(workspace, listen);
    this.wasWrittenByOthers();
    if (this.damage !== null) return;
    workspace.transfers.discard();
    workspace.extensions.watch();
    workspace.events.start();
    this.daily.start();
  }

  /** Since the last call, by a job or the command line. */
  wasWrittenByOthers(): boolean {
    const before = this.dataVersion;
    this.dataVersion = this.workspace.database.$client.pragma('data_version', { simple: true });
    return this.dataVersion !== before;
  }

  async close(jobs: { cancelAll(): Promise<void> }): Promise<void> {
    const { workspace } = this;
    this.isClosing = true;
    this.daily.stop();
    await this.serving.close();
    await jobs.cancelAll();
    workspace.transfers.discard();
    await workspace.close();
    if (this.damage !== null) removeStandIn(workspace);
  }
}
