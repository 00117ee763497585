import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { test } from './registry';

test('a second process, a missing attachment and a clock set back lose nothing', async ({ registry }) => {
  const clock = {
    NODE_OPTIONS: `--import=${new URL('set-back-clock.js', import.meta.url).href}`,
    CLOCK_FALLS_WITH: join(registry.home, 'fallen'),
  };
  await registry.create();
  await registry.serve(clock);
  const { data: first } = await registry.save('first', 'With a deed', Buffer.from('A sample deed'));
  const backup = join(registry.home, 'land.fsbackup');

  await test.step('a second process', async () => {
    const plots = registry.file(
      'plots.csv',
      ['name', ...Array.from({ length: 200 }, (_, row) => `row${row}`)].join('\n'),
    );
    let isOver = false;
    const others = Promise.all([
      registry.run('serve', '--port', '0'),
      registry.run('import', 'Land', 'Plot', plots),
      registry.run('backup', backup).then(() => registry.run('restore', backup)),
    ]).finally(() => (isOver = true));
    for (let count = 0; !isOver && count < 300; count += 1)
      expect((await registry.save(`beside${count}`, 'Saved meanwhile')).status).toBe(201);
    expect(await others).toMatchObject([
      { status: 1, stderr: expect.stringContaining('is already open') },
      { status: 0 },
      { status: 1, stderr: expect.stringContaining('nothing was restored') },
    ]);
    expect(registry.stored('Plot')).toHaveLength(registry.ledger.size + 200);
  });

  await test.step('a missing attachment', async () => {
    const [{ hash }] = first.values.scan;
    rmSync(join(registry.folder, 'files', hash.slice(0, 2), hash));
    expect((await registry.request('GET', `records/${first.id}/attachments/${hash}`)).status).toBe(404);
    expect((await registry.save('first', 'Still saves')).status).toBe(200);
    expect(await registry.run('verify')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('“scan.bin” is missing'),
    });
    await registry.succeed('restore', backup, '--attachments-only');
    await registry.expectSound();
  });

  await test.step('a clock set back', async () => {
    await registry.succeed('backup', '--daily');
    registry.file('fallen', '');
    const { data: changed } = await registry.save('first', 'Changed in the past');
    expect(changed.updatedAt < first.updatedAt).toBe(true);
    await registry.save('newest', 'Made in the past');
    await registry.server.stop('SIGKILL');
    const inThePast = async (...args) => JSON.parse((await registry.start(args, clock).ended).stdout);
    const exported = await inThePast('export', 'Land', 'Plot', '-', '--format', 'json');
    expect([exported[0].values.note, exported.at(-1).values.name]).toEqual(['Changed in the past', 'newest']);
    expect((await inThePast('backup', '--daily', '--json')).path).toContain('0002-daily');
    await registry.expectSound();
  });
});
