import { createContext, Script } from 'node:vm';
import { systemCodeOf } from '../../src-shared/errors';

const STRETCH_LIMIT_MS = 8000;

export const isTimeout = (error: unknown): boolean => systemCodeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT';

/**
 * QuickJS checks the time only between statements, and some built-ins can loop for ever within one.
 * V8's timeout ends those. Only our own functions run in its context, never a module's code.
 */
export class Watchdog {
  private readonly script = new Script('work()');
  private readonly context = createContext({});
  private inStretch = false;

  watch<T>(work: () => T, timeout: number): T {
    if (this.inStretch) return work();
    this.context.work = work;
    return this.script.runInContext(this.context, { timeout }) as T;
  }

  /**
   * One watch for many short calls, since each watch starts a thread. If it times out, `work` is cut off wherever
   * it is, with no `finally`: the caller must throw away all that it did.
   */
  stretch<T>(work: () => T, timeout = STRETCH_LIMIT_MS): T {
    try {
      return this.watch(() => {
        this.inStretch = true;
        return work();
      }, timeout);
    } finally {
      this.inStretch = false;
    }
  }
}
