import { setImmediate } from 'node:timers/promises';

const TURN_MS = 4;

/** Lets long work on the core's own thread give way, so that a form never waits for the map. */
export class Turns {
  private since = performance.now();

  get isUp(): boolean {
    return performance.now() - this.since > TURN_MS;
  }

  async giveWay(): Promise<void> {
    await setImmediate();
    this.since = performance.now();
  }
}
