import { FieldstoneError } from '../../src-shared/errors';
import type { Progress } from '../../src-shared/operations/jobs';
import type { Reply } from '../../src-shared/operations/table';
import type { Origin } from '../store/change-log';
import { startThread } from './start-thread';

/** What a job's thread needs to open the workspace for itself, and run one operation. */
export interface JobOrder {
  folder: string;
  extensionsFolder: string;
  name: string;
  input: unknown;
  origin: Origin;
}

/** `cancelled[0]` is shared, so that a job sees it without yielding. */
export type JobData = JobOrder & { cancelled: Int32Array };
export type JobMessage = { progress: Progress } | { reply: Reply };

/** The jobs that one app has running, each on a thread with a database connection of its own. */
export class JobThreads {
  private readonly running = new Map<string, { cancelled: Int32Array; ended: Promise<unknown> }>();

  constructor(private readonly script: string) {}

  run(job: string, order: JobOrder, onProgress: (progress: Progress) => void): Promise<Reply> {
    const cancelled = new Int32Array(new SharedArrayBuffer(4));
    const workerData: JobData = { ...order, cancelled };
    const ended = new Promise<Reply>((resolve, reject) => {
      let reply: Reply | undefined;
      startThread(this.script, { workerData })
        .on('message', (message: JobMessage) => {
          if ('reply' in message) ({ reply } = message);
          else onProgress(message.progress);
        })
        .on('error', reject)
        .on('exit', () => (reply ? resolve(reply) : reject(new FieldstoneError('internal', 'The work broke off.'))));
    }).finally(() => this.running.delete(job));
    this.running.set(job, { cancelled, ended });
    return ended;
  }

  cancel(job: string): void {
    const running = this.running.get(job);
    if (running) Atomics.store(running.cancelled, 0, 1);
  }

  async cancelAll(): Promise<void> {
    for (const job of this.running.keys()) this.cancel(job);
    await Promise.allSettled([...this.running.values()].map(({ ended }) => ended));
  }
}
