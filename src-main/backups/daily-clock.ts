import type { Reply } from '../../src-shared/operations/table';
import type { Log } from '../logs/log';
import { explainError } from '../store/storage-error';
import { Shelf } from './shelf';

/** The start has the computer to itself. */
const FIRST_MS = 60_000;
const THEN_MS = 15 * 60_000;

/** Has the daily backup made while an app is open, and tries again after a failure. */
export class DailyClock {
  /** Why the last attempt failed. */
  problem: string | null = null;
  private timer: NodeJS.Timeout | undefined;
  private isStopped = false;

  constructor(
    private readonly workspace: { folder: string; log: Log },
    private readonly backUp: () => Promise<Reply>,
    private readonly onDone: () => void,
  ) {}

  start(wait = FIRST_MS): void {
    if (!this.isStopped) this.timer = setTimeout(() => void this.look().then(() => this.start(THEN_MS)), wait).unref();
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
  }

  private async look(): Promise<void> {
    const { folder, log } = this.workspace;
    try {
      this.problem = null;
      if (!new Shelf(folder).isDailyDue()) return;
      const reply = await this.backUp();
      if ('error' in reply) this.problem = reply.error.message;
    } catch (error) {
      this.problem = explainError(error).message;
    }
    if (this.isStopped) return;
    log.write(
      this.problem ? 'warn' : 'info',
      this.problem ? `No daily backup was made. ${this.problem}` : 'The daily backup was made.',
    );
    this.onDone();
  }
}
