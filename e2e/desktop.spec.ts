import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { electronPath } from '../bin/desktop-support.js';
import { inCheckout } from '../scripts/checkout.js';
import { expect, test } from './support/app';

test('opening a bundle starts its import, whether or not the app runs @electron', async ({ closedApp: app }) => {
  const [farms, broken] = [join(app.home, 'Hill farms é.fieldstone'), join(app.home, 'broken.fieldstone')];
  expect(app.cli('profile', 'export', 'Rural Agriculture', farms).status).toBe(0);
  writeFileSync(broken, 'Not a bundle');

  await app.start({ enters: false, args: [broken] });
  await app.enter();
  const dialog = app.page.getByRole('dialog', { name: 'Import a profile' });
  await expect(dialog.getByRole('alert')).toContainText('broken.fieldstone');

  // As the file manager starts it: with no workspace named.
  const second = spawnSync(electronPath(), [inCheckout(), '--no-sandbox', pathToFileURL(farms).href], {
    env: { ...process.env, ...app.env, FIELDSTONE_WORKSPACE: '' },
    stdio: 'ignore',
    timeout: 60_000,
  });
  expect(second.status).toBe(0);
  await expect(dialog).toContainText('Hill farms é.fieldstone');
  await expect(dialog.getByRole('region', { name: 'Rural Agriculture' })).toBeVisible();

  // As macOS tells it.
  await app.electron.evaluate(
    (electron, path) => electron.app.emit('open-file', { preventDefault() {} }, path),
    join(app.home, 'gone.fieldstone'),
  );
  await expect(app.page.getByText(/There is no file .*gone\.fieldstone/)).toBeVisible();
});
