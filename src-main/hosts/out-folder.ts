import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A path inside `out/`. The build puts every chunk of the main process directly in `out/main/`. */
export function builtPath(...parts: string[]): string {
  return join(dirname(fileURLToPath(import.meta.url)), '..', ...parts);
}

/** The program that a job's thread runs. */
export const jobScript = (): string => builtPath('main', 'job.cjs');
