import { FieldstoneError } from '../../src-shared/errors';
import type { Progress } from '../../src-shared/operations/jobs';

/** Long work calls it as often as it likes. It throws once the work has been cancelled. */
export type Watch = (label: string, done: number, total: number | null) => void;

export const UNWATCHED: Watch = () => {};

const REPORT_MS = 100;

/** Passes on each new step, and ten reports a second within one. */
export function watchOf(report: (progress: Progress) => void, isCancelled: () => boolean = () => false): Watch {
  let last = { label: '', at: 0 };
  return (label, done, total) => {
    if (isCancelled()) throw new FieldstoneError('cancelled', 'It was cancelled, and nothing was changed.');
    const at = performance.now();
    if (label === last.label && at - last.at < REPORT_MS) return;
    last = { label, at };
    report({ label, done, total });
  };
}
