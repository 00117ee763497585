// Loaded before the program, it makes the process see a clock that is years behind once the file CLOCK_FALLS_WITH exists.
import { existsSync } from 'node:fs';

const BEHIND_MS = 9 * 365 * 24 * 3_600_000;

const realNow = Date.now;
Date.now = () => realNow() - (existsSync(process.env.CLOCK_FALLS_WITH) ? BEHIND_MS : 0);
globalThis.Date = new Proxy(Date, {
  construct: (Real, given, target) => Reflect.construct(Real, given.length > 0 ? given : [Date.now()], target),
});
