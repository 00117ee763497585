import { startThread } from '../jobs/start-thread';
import type { ColumnOrder } from './build-column';

/** What a thread needs to make one column. `cancelled[0]` is shared. */
export interface ColumnData {
  column: ColumnOrder;
  folder: string;
  cancelled: Int32Array;
}

/** Makes column files. */
export interface ColumnMaker {
  /** With `isAwaited`, someone is looking at an empty list, and it goes before the others. */
  make(column: ColumnOrder, isAwaited: boolean): Promise<void>;
  /** Drops what has not been made yet. */
  stop(): Promise<void>;
}

interface Task {
  column: ColumnOrder;
  name: string;
  isAwaited: boolean;
  waiters: { resolve(): void; reject(error: unknown): void }[];
}

/** One thread at a time, which leaves the app a core and most of its memory. */
export class ColumnThreads implements ColumnMaker {
  private tasks: Task[] = [];
  private running: { task: Task; cancelled: Int32Array; ended: Promise<void> } | undefined;

  constructor(
    private readonly script: string,
    private readonly folder: string,
  ) {}

  make(column: ColumnOrder, isAwaited: boolean): Promise<void> {
    const name = JSON.stringify([column.profile, column.entity, column.key]);
    let task = this.tasks.find((each) => each.name === name);
    if (!task) this.tasks.push((task = { column, name, isAwaited, waiters: [] }));
    task.isAwaited ||= isAwaited;
    const { waiters } = task;
    const made = new Promise<void>((resolve, reject) => waiters.push({ resolve, reject }));
    if (isAwaited && this.running?.task.isAwaited === false) Atomics.store(this.running.cancelled, 0, 1);
    this.next();
    return made;
  }

  async stop(): Promise<void> {
    for (const { waiters } of this.tasks.splice(0)) for (const { resolve } of waiters) resolve();
    if (this.running) Atomics.store(this.running.cancelled, 0, 1);
    await this.running?.ended;
  }

  private next(): void {
    const task = this.tasks.find(({ isAwaited }) => isAwaited) ?? this.tasks[0];
    if (this.running || !task) return;
    const cancelled = new Int32Array(new SharedArrayBuffer(4));
    const workerData: ColumnData = { column: task.column, folder: this.folder, cancelled };
    let failure: unknown;
    const ended = new Promise<void>((done) =>
      startThread(this.script, { workerData, resourceLimits: { maxOldGenerationSizeMb: 512 } })
        .on('error', (error) => (failure = error))
        .on('exit', () => {
          this.running = undefined;
          // One that gave way keeps its place.
          if (failure === undefined || Atomics.load(cancelled, 0) === 0) {
            this.tasks = this.tasks.filter((each) => each !== task);
            for (const { resolve, reject } of task.waiters)
              if (failure === undefined) resolve();
              else reject(failure);
          }
          done();
          this.next();
        }),
    );
    this.running = { task, cancelled, ended };
  }
}
