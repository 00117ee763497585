import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { expect } from '@playwright/test';
import { runAndKill, seeded, type Span } from './kill';
import { type Registry, test } from './registry';

const KILLS = Number(process.env.FIELDSTONE_KILLS ?? 8);
const SEED = process.env.FIELDSTONE_SEED ?? '1';
const TREES = 500;
const WELLS = 300;

interface Round {
  registry: Registry;
  name: string;
  random(): number;
  /** Runs a command, which is killed unless it is quicker. It says whether the command acknowledged its work. */
  run(...args: string[]): Promise<boolean>;
  killed(): void;
}

const csv = (header, count, row) => [header, ...Array.from({ length: count }, (_, index) => row(index))].join('\n');

/** Each does its work under the threat of a kill, and returns a check that says whether the work was done. */
const WORK: Record<string, (round: Round) => Promise<() => boolean>> = {
  async save({ registry, name, random, killed }) {
    await registry.serve();
    let left = 1 + Math.floor(random() * 12);
    const [delay, due] = [random() * 15, Promise.withResolvers<void>()];
    const officer = async (desk) => {
      for (let count = 0; count < 1000; count += 1) {
        const scan = count % 3 === 0 ? Buffer.from(`${name} ${desk} ${count}`.repeat(2000)) : undefined;
        const plot = count % 2 === 0 ? `${name}-${desk}-${count}` : `desk-${desk}`;
        const reply = await registry.save(plot, `${name} ${desk} ${count}`, scan).catch(() => null);
        if (!reply) return;
        expect(reply.error).toBeUndefined();
        if ((left -= 1) === 0) due.resolve();
      }
    };
    const kill = due.promise.then(() => pause(delay)).then(() => registry.server.stop('SIGKILL'));
    await Promise.all([...[1, 2, 3].map(officer), kill]);
    killed();
    return () => true;
  },

  async import({ registry, name, run }) {
    const before = registry.stored('Tree').length;
    const file = registry.file(
      'trees.csv',
      csv('name', TREES, (index) => `${name} ${index}`),
    );
    const wasAcknowledged = await run('import', 'Land', 'Tree', file);
    return () => {
      const added = registry.stored('Tree').length - before;
      expect(wasAcknowledged ? [TREES] : [0, TREES]).toContain(added);
      return added > 0;
    };
  },

  // A change of type rewrites every record with the profile.
  async publish({ registry, run }) {
    const kinds = () => [...new Set(registry.stored('Well').map(({ size }) => typeof size))];
    const [before] = kinds();
    const wasAcknowledged = await run(
      'profile',
      'import',
      registry.profileFile(before === 'number' ? 'text' : 'integer'),
    );
    return () => {
      const isDone = kinds()[0] !== before;
      expect(kinds()).toEqual([registry.typeOfSize() === 'text' ? 'string' : 'number']);
      expect(isDone || !wasAcknowledged).toBe(true);
      return isDone;
    };
  },

  async backup({ registry, run }) {
    const path = join(registry.home, 'land.fsbackup');
    const before = existsSync(path) && readFileSync(path);
    const wasAcknowledged = await run('backup', path);
    return () => {
      const isDone = !before || !readFileSync(path).equals(before);
      expect(gunzipSync(readFileSync(path)).subarray(-3000).includes('backup.sha256')).toBe(true);
      expect(isDone || !wasAcknowledged).toBe(true);
      return isDone;
    };
  },

  async restore({ registry, run }) {
    const path = join(registry.home, 'now.fsbackup');
    const kept = () => readdirSync(join(registry.folder, 'backups')).filter((each) => each.includes('replaced'));
    await registry.succeed('backup', path);
    const before = kept().length;
    const wasAcknowledged = await run('restore', path);
    return () => {
      expect(wasAcknowledged ? [1] : [0, 1]).toContain(kept().length - before);
      return kept().length > before;
    };
  },
};

test('whenever the program is killed, the workspace is sound and no acknowledged save is lost', async ({
  registry,
}) => {
  test.setTimeout(120_000 + KILLS * 30_000);
  await registry.create();
  await registry.succeed('import', 'Land', 'Well', registry.file('wells.csv', csv('size', WELLS, String)));
  const kinds = Object.keys(WORK);
  const spans = new Map<string, Span>();
  const tally = Object.fromEntries(kinds.map((kind) => [kind, { killed: 0, done: 0 }]));
  let kills = 0;
  for (let round = 0; kills < KILLS; round += 1) {
    expect(round, 'Too many commands ended before they could be killed.').toBeLessThan(50 + 5 * KILLS);
    const [kind, random] = [kinds[kills % kinds.length], seeded(`${SEED} ${round}`)];
    let wasKilled = false;
    const run = async (...args) => {
      const command = `${kind} ${args[1]}`;
      const span = spans.get(command);
      const outcome = await runAndKill(
        registry,
        args,
        span && { span, share: random(), by: random() < 0.5 ? 'touches' : 'milliseconds' },
      );
      if (!outcome.wasKilled) spans.set(command, outcome.span);
      wasKilled = outcome.wasKilled;
      return outcome.wasAcknowledged;
    };
    await test.step(`Round ${round} of seed ${SEED}: ${kind}`, async () => {
      const check = await WORK[kind]({ registry, name: `r${round}`, random, run, killed: () => (wasKilled = true) });
      if (wasKilled) await registry.expectSound();
      const isDone = check();
      if (!wasKilled) return;
      kills += 1;
      tally[kind].killed += 1;
      tally[kind].done += Number(isDone);
    });
  }
  if (process.env.FIELDSTONE_KILLS) console.log(`${registry.ledger.size} records were acknowledged.`, tally);
});
