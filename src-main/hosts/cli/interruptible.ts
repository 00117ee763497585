import { FieldstoneError } from '../../../src-shared/errors';
import type { Watch } from '../../jobs/watch';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Makes Ctrl+C act as Cancel does, so that `work` can tidy up. A second Ctrl+C ends the program at once. */
export async function interruptible<T>(watch: Watch, work: (watch: Watch) => Promise<T>): Promise<T> {
  let isInterrupted = false;
  const interrupt = (): void => void (isInterrupted = true);
  for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    return await work((...progress) => {
      if (isInterrupted) throw new FieldstoneError('cancelled', 'It was interrupted, and nothing was changed.');
      watch(...progress);
    });
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
