import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { Registry, test } from './registry';

const mount = (...args) => spawnSync('mount', args).status === 0;
const refusal = (cause) => ({ status: 1, stderr: expect.stringContaining(cause) });
const FULL = 'The disk is full';

/** A backup made now, onto another disk, has every save. */
async function expectRescued(registry: Registry) {
  const path = join(registry.home, 'rescue.fsbackup');
  await registry.succeed('backup', path);
  const other = new Registry(registry.home, join(registry.home, 'Rescued'));
  await other.succeed('restore', path);
  expect(other.stored('Plot').map(({ name }) => name)).toEqual([...registry.ledger.keys()]);
}

test('a disk that is full or read-only refuses work by its cause, and loses none', async ({ registry }) => {
  const disk = join(registry.home, 'disk');
  test.skip(!mount('-t', 'tmpfs', '-o', 'size=40m', 'tmpfs', disk), 'Mounting a small disk needs root on Linux.');
  const fill = () => expect(() => writeFileSync(join(disk, 'ballast'), Buffer.alloc(41 * 2 ** 20))).toThrow('ENOSPC');
  const trees = registry.file('trees.csv', `name\n${'A sample tree\n'.repeat(3000)}`);
  try {
    await registry.create();
    await registry.serve();
    await registry.save('before', 'Saved in time', randomBytes(1000));

    await test.step('full, under a running program', async () => {
      fill();
      const refused = { status: 503, error: { message: expect.stringContaining(FULL) } };
      expect(await registry.save('scanned', 'Refused', randomBytes(100_000))).toMatchObject(refused);
      expect(await registry.save('long', 'word '.repeat(100_000))).toMatchObject(refused);
      expect((await registry.request('GET', 'records')).meta.total).toBe(1);
      expect(await registry.run('import', 'Land', 'Tree', trees)).toMatchObject(refusal(FULL));
      expect(await registry.run('backup', join(disk, 'b.fsbackup'))).toMatchObject(refusal(FULL));
      expect(readdirSync(disk).toSorted()).toEqual(['Land', 'ballast']);
      rmSync(join(disk, 'ballast'));
      expect((await registry.save('after', 'Saved with room again')).status).toBe(201);
      await registry.expectSound();
    });

    await test.step('full, with nothing running', async () => {
      await registry.server.stop();
      fill();
      expect(await registry.run('import', 'Land', 'Tree', trees)).toMatchObject(refusal(FULL));
      await expectRescued(registry);
      rmSync(join(disk, 'ballast'));
    });

    await test.step('read-only, after a kill', async () => {
      await registry.serve();
      await registry.save('last', 'Only in the write-ahead log');
      await registry.server.stop('SIGKILL');
      expect(mount('-o', 'remount,ro', disk)).toBe(true);
      for (const args of [
        ['import', 'Land', 'Tree', trees],
        ['serve', '--port', '0'],
      ])
        expect(await registry.run(...args)).toMatchObject(refusal('read-only'));
      await expectRescued(registry);
      expect(mount('-o', 'remount,rw', disk)).toBe(true);
      await registry.expectSound();
      expect(registry.stored('Tree')).toEqual([]);
    });
  } finally {
    await registry.server?.stop('SIGKILL');
    spawnSync('umount', [disk]);
  }
});
