import module from 'node:module';
import { dirname } from 'node:path';
import { Worker, type WorkerOptions } from 'node:worker_threads';

/** Left to itself, V8 gives each thread up to 192 MB for new objects, and is no faster for it. */
const YOUNG_MB = 24;

/** A thread uses the launcher's cache of compiled code only if its environment names it. */
export function startThread(script: string, options: WorkerOptions): Worker {
  // Node keeps its cache in a folder of its own, within the one that is named.
  const cache = module.getCompileCacheDir?.();
  return new Worker(script, {
    ...options,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MB, ...options.resourceLimits },
    env: cache ? { ...process.env, NODE_COMPILE_CACHE: dirname(cache) } : undefined,
  });
}
