import type { ImportOptions } from '../../src-shared/operations/imports';
import type { Transfer } from '../../src-shared/operations/jobs';

export const STEP_NAMES = { file: 'File', columns: 'Columns', preview: 'Preview', import: 'Import' };
export type Step = keyof typeof STEP_NAMES;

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
