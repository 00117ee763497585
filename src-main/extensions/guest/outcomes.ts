import { running, show, takeTold } from './extension';
import { promises, takeUnhandledRejections } from './promises';
import { OUTCOMES } from './protocol';

const NOTHING_TOLD = OUTCOMES.passed;
const numbered = Object.create(null) as Record<string, number | undefined>;
let lastNumber: number = OUTCOMES.passed;
const PASSED = { value: true };
let outcome: { value: unknown } | { error: unknown } | 'waiting' = { value: null };

/** Of a hook only a verdict goes back, since what else it returns need not be JSON. */
function keep(value: unknown, givesData: boolean): void {
  outcome = givesData ? { value: value ?? null } : value === undefined || value ? PASSED : { value: false };
}

/** The answer to a call whose function has returned. */
export function concluded(result: unknown, givesData: boolean): string | number {
  running.known = undefined;
  if (!givesData && !promises.anyMade && (result === undefined || result)) {
    outcome = PASSED;
    const { told } = running;
    if (told === '') return NOTHING_TOLD;
    running.told = '';
    return numbered[told] ?? passed(told);
  }
  if (result instanceof Promise) {
    outcome = 'waiting';
    result.then(
      (value) => keep(value, givesData),
      (error: unknown) => (outcome = { error }),
    );
  } else keep(result, givesData);
  return promises.anyMade ? OUTCOMES.waiting : report();
}

export function failed(error: unknown): string | number {
  running.known = undefined;
  outcome = { error };
  return promises.anyMade ? OUTCOMES.waiting : report();
}

export function attempt(work: () => unknown, givesData: boolean): unknown {
  try {
    return concluded(work(), givesData);
  } catch (error) {
    return failed(error);
  }
}

/** Called once the promise jobs have run. */
export function end(): string | number {
  const unhandled = takeUnhandledRejections();
  if (outcome !== 'waiting' && 'value' in outcome && unhandled.length > 0) outcome = { error: unhandled[0] };
  return report();
}

function passed(told: string): string | number {
  if (lastNumber >= OUTCOMES.most || told.length > 1000) return `{"value":true,"told":[${told}]}`;
  numbered[told] = lastNumber += 1;
  return `{"value":true,"told":[${told}],"as":${lastNumber}}`;
}

function report(): string | number {
  if (outcome === 'waiting') outcome = { error: 'It returned a promise that never settles.' };
  const told = takeTold();
  if (outcome === PASSED) return told === '' ? OUTCOMES.passed : (numbered[told] ?? passed(told));
  if ('value' in outcome) return `{"value":${JSON.stringify(outcome.value) ?? 'null'},"told":[${told}]}`;
  const { error } = outcome;
  return `{"error":${JSON.stringify({ message: show(error), stack: error instanceof Error ? String(error.stack) : '' })},"told":[${told}]}`;
}
