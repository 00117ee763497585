import type { ImportOptions } from '../../src-shared/operations/imports';
import type { Transfer } from '../../src-shared/operations/jobs';

export const STEPS = ['File', 'Columns', 'Preview', 'Import'] as const;
export type Step = (typeof STEPS)[number];

/** What the steps share once a file has been chosen. */
export interface Wizard {
  file: Transfer;
  options: ImportOptions;
  change(change: ImportOptions): void;
  step: Step;
  goTo(step: Step): void;
  /** Back to the first step, with no file. */
  restart(): void;
}
