import { expect } from '@playwright/test';
import { type Aim, lieInWait, seeded, type Span } from './kill';
import { type Registry, test } from './registry';
import { csv, WORK } from './work';

const KILLS = Number(process.env.FIELDSTONE_KILLS ?? (process.env.npm_lifecycle_event === 'test:faults' ? 200 : 10));
const SEED = process.env.FIELDSTONE_SEED ?? '1';

const SAVING = ['save', 'import', 'publish', 'backup'];
/** The slow ones come last, which a short run does not reach. */
const TURNS = [...SAVING, 'sync import', ...SAVING, 'restore', 'sync export', 'sync with', 'sync served'];
/** A long run measures each kind of work before it kills it. A short one has no time for that. */
const GUESS: Span | undefined = KILLS <= 10 ? { milliseconds: 100, touches: 10 } : undefined;

test('whenever the program is killed, the workspace is sound and no acknowledged save is lost', async ({
  registry,
}) => {
  test.setTimeout(120_000 + KILLS * 60_000);
  await registry.create();
  await registry.succeed('import', 'Land', 'Well', registry.file('wells.csv', csv('size', 300, String)));
  const spans = new Map<string, Span>();
  const tally = Object.fromEntries(TURNS.map((kind) => [kind, { killed: 0, afterItsCommit: 0 }]));
  let other: Registry | undefined;
  const second = async () => (other ??= await registry.enrol());
  let kills = 0;

  async function play(number: number, kind: string) {
    const random = seeded(`${SEED} ${number}`);
    const span = spans.get(kind) ?? GUESS;
    const aim: Aim | undefined = span && { span, share: random(), by: random() < 0.5 ? 'touches' : 'milliseconds' };
    let wasKilled = false;
    const runOn = async (laptop: Registry, ...args: string[]) => {
      const ambush = lieInWait(registry, aim, () => {
        if (laptop !== registry) void registry.server.stop('SIGKILL');
        child.kill('SIGKILL');
      });
      const { child, ended } = laptop.start(args);
      const { status, signal, stdout, stderr } = await ended;
      const measured = ambush.stop();
      wasKilled = signal !== null;
      if (!wasKilled) spans.set(kind, measured);
      if (!wasKilled) expect(status, stderr).toBe(0);
      return stdout !== '';
    };
    const device = registry.device();
    const run = (...args) => runOn(registry, ...args);
    const killed = () => void (wasKilled = true);
    const check = await WORK[kind]({
      registry,
      second,
      name: `r${number}`,
      random,
      run,
      runAgainstServer: runOn,
      killed,
    });
    if (wasKilled) await registry.expectSound();
    const isDone = await check();
    // A crash must not be taken for a copy.
    if (kind !== 'restore') expect(registry.device()).toBe(device);
    // Until it has been opened, a restored workspace does not know that it is one.
    else if (!wasKilled) await registry.expectSound();
    if (!wasKilled) return;
    kills += 1;
    tally[kind].killed += 1;
    tally[kind].afterItsCommit += Number(isDone);
  }

  try {
    for (let number = 0; kills < KILLS; number += 1) {
      expect(number, 'Too many commands ended before they could be killed.').toBeLessThan(50 + 5 * KILLS);
      const kind = TURNS[kills % TURNS.length];
      await test.step(`Round ${number} of seed ${SEED}: ${kind}`, () => play(number, kind));
    }
  } finally {
    await other?.server?.stop('SIGKILL');
  }
  if (GUESS) return;
  await other?.expectSound();
  console.log(`Saves to ${registry.ledger.size} records were acknowledged.`, tally);
});
