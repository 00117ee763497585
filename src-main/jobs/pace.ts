import { setImmediate as breathe } from 'node:timers/promises';

/** Other windows and forms get a turn this often. */
export const STRETCH_MS = 30;

/** For long work on the main thread, which awaits the result between its steps. */
export function pacer(): () => Promise<void> {
  let breathed = performance.now();
  return async () => {
    if (performance.now() - breathed < STRETCH_MS) return;
    await breathe();
    breathed = performance.now();
  };
}
