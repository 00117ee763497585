import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { expect } from '@playwright/test';
import type { Registry } from './registry';

const TREES = 500;

export interface Round {
  registry: Registry;
  /** Another laptop of the registry. */
  second(): Promise<Registry>;
  name: string;
  random(): number;
  /** Runs a command, which is killed unless it is quicker. It says whether the command acknowledged its work. */
  run(...args: string[]): Promise<boolean>;
  /** The same for a command of the other laptop, with which the registry's server is killed too. */
  runAgainstServer(second: Registry, ...args: string[]): Promise<boolean>;
  killed(): void;
}

/** It is called once the workspace has been verified, and says whether the work was done. */
type Check = () => boolean | Promise<boolean>;

export const csv = (header, count, row) =>
  [header, ...Array.from({ length: count }, (_, index) => row(index))].join('\n');

const treesFile = ({ registry, name }: Round) =>
  registry.file(
    'trees.csv',
    csv('name', TREES, (row) => `${name} ${row}`),
  );
const treesOf = (registry: Registry) => registry.stored('Tree').length;

/** The other laptop plants trees. Whatever is then killed, the next exchange must bring each of them once. */
async function syncing(
  round: Round,
  exchange: (second: Registry) => Promise<[boolean, again: () => Promise<unknown>]>,
) {
  const { registry } = round;
  const [second, before] = [await round.second(), treesOf(registry)];
  await second.succeed('import', 'Land', 'Tree', treesFile(round));
  const [wasAcknowledged, again] = await exchange(second);
  return async () => {
    const added = treesOf(registry) - before;
    expect(wasAcknowledged ? [TREES] : [0, TREES]).toContain(added);
    await again();
    expect(treesOf(registry) - before).toBe(TREES);
    return added > 0;
  };
}

/** Each does its work under the threat of a kill. */
export const WORK: Record<string, (round: Round) => Promise<Check>> = {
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

  async import(round) {
    const before = treesOf(round.registry);
    const wasAcknowledged = await round.run('import', 'Land', 'Tree', treesFile(round));
    return () => {
      const added = treesOf(round.registry) - before;
      expect(wasAcknowledged ? [TREES] : [0, TREES]).toContain(added);
      return added > 0;
    };
  },

  // A change of type rewrites every record with the profile.
  async publish({ registry, run }) {
    const before = registry.typeOfSize();
    const wasAcknowledged = await run(
      'profile',
      'import',
      registry.profileFile(before === 'text' ? 'integer' : 'text'),
    );
    return () => {
      const type = registry.typeOfSize();
      const kinds = new Set(registry.stored('Well').map(({ size }) => typeof size));
      expect([...kinds]).toEqual([type === 'text' ? 'string' : 'number']);
      expect(type !== before || !wasAcknowledged).toBe(true);
      return type !== before;
    };
  },

  async backup({ registry, run }) {
    const path = join(registry.home, 'land.fsbackup');
    const read = () => (existsSync(path) ? readFileSync(path) : Buffer.alloc(0));
    const before = read();
    const wasAcknowledged = await run('backup', path);
    return () => {
      const isDone = !read().equals(before);
      if (isDone) expect(gunzipSync(read()).subarray(-3000).includes('backup.sha256')).toBe(true);
      expect(isDone || !wasAcknowledged).toBe(true);
      return isDone;
    };
  },

  'sync import': (round) =>
    syncing(round, async (second) => {
      const path = join(second.folder, 'stick.fssync');
      await second.succeed('sync', 'export', path);
      return [await round.run('sync', 'import', path), () => round.registry.succeed('sync', 'import', path)];
    }),

  async restore({ registry, run }) {
    const path = join(registry.home, 'now.fsbackup');
    const kept = () => readdirSync(join(registry.folder, 'backups')).filter((each) => each.includes('replaced')).length;
    await registry.succeed('backup', path);
    const before = kept();
    const wasAcknowledged = await run('restore', path);
    return () => {
      expect(wasAcknowledged ? [1] : [0, 1]).toContain(kept() - before);
      return kept() > before;
    };
  },

  async 'sync export'({ registry, second, run }) {
    const [other, path] = [await second(), join(registry.home, 'stick.fssync')];
    await run('sync', 'export', path, '--device', 'Second');
    return async () => {
      // What is there is this file or an earlier one, and never a part of one.
      if (existsSync(path)) await other.succeed('sync', 'import', path);
      return other.stored('Plot').length === registry.stored('Plot').length;
    };
  },

  'sync with': (round) =>
    syncing(round, async (second) => {
      await second.serve();
      const args = ['sync', 'with', second.server.address];
      return [await round.run(...args), () => round.registry.succeed(...args).finally(second.server.stop)];
    }),

  'sync served': (round) =>
    syncing(round, async (second) => {
      const { registry } = round;
      await registry.serve();
      const wasAcknowledged = await round.runAgainstServer(second, 'sync', 'with', registry.server.address);
      await registry.server.stop('SIGKILL');
      const again = async () => {
        await registry.serve();
        await second.succeed('sync', 'with', registry.server.address);
        await registry.server.stop();
      };
      return [wasAcknowledged, again];
    }),
};
