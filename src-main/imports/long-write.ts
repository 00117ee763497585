import { isTimeout } from '../extensions/watchdog';
import type { Watch } from '../jobs/watch';
import { untilWritable } from '../store/database';
import type { Workspace } from '../workspace/workspace';

/** Between these, a module that has lost its sandbox gets a new one, and Cancel is heard. */
const STRETCH_MS = 150;

/** One transaction that spans many records, with pauses in it. Nothing else may use the connection meanwhile. */
export class LongWrite {
  constructor(
    private readonly workspace: Workspace,
    /** Each call into an extension has a watch of its own, which is safe and slow. */
    private readonly isCareful: boolean,
  ) {}

  /** Runs `work` all or nothing. It is rolled back unless it calls `commit`, and may be run a second time. */
  static async run<T>(
    workspace: Workspace,
    watch: Watch,
    work: (write: LongWrite) => Promise<T>,
    isCareful = false,
  ): Promise<T> {
    const sqlite = workspace.database.$client;
    await workspace.extensions.ready();
    await untilWritable(workspace.database, () => watch('Waiting for another program to finish writing', 0, null));
    sqlite.exec('BEGIN IMMEDIATE');
    try {
      return await work(new LongWrite(workspace, isCareful));
    } catch (error) {
      if (isCareful || !isTimeout(error)) throw error;
    } finally {
      if (sqlite.inTransaction) sqlite.exec('ROLLBACK');
    }
    return LongWrite.run(workspace, watch, work, true);
  }

  guarded<T>(work: () => T): T {
    const { extensions } = this.workspace;
    return this.isCareful || extensions.modules.length === 0
      ? work()
      : extensions.parts.sandboxes.watchdog.stretch(work);
  }

  /** Calls `step` with the place of the next item, which returns the place after those that it has dealt with. */
  async through(count: number, step: (index: number) => number): Promise<void> {
    const { extensions } = this.workspace;
    for (let index = 0; index < count;) {
      if (extensions.needsLoad) await extensions.ready();
      this.guarded(() => {
        const until = performance.now() + STRETCH_MS;
        do index = step(index);
        while (index < count && performance.now() < until && !extensions.needsLoad);
      });
    }
  }

  each<T>(items: T[], act: (item: T) => void): Promise<void> {
    return this.through(items.length, (index) => {
      act(items[index] as T);
      return index + 1;
    });
  }

  commit(): void {
    this.workspace.database.$client.exec('COMMIT');
  }
}
