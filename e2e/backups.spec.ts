import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/app';

const PASSPHRASE = 'sample words for a test';
const DEED = Buffer.from('A sample deed');
const HASH = createHash('sha256').update(DEED).digest('hex');

const names = (app) =>
  JSON.parse(app.cli('export', 'Deeds', 'Deed', '-', '--format', 'json').stdout).map(({ values }) => values.name);

async function addDeed(app, name, file = undefined) {
  await app.goTo('Deed');
  await app.button('New record').click();
  await app.fill({ Name: name });
  if (file) {
    await app.field('scan').locator('input[type=file]').setInputFiles(file);
    await expect(app.field('scan').getByRole('link', { name: file.name })).toBeVisible();
  }
  await app.save();
}

/** In the system's dialog, which a test cannot click in, or else in the browser's. */
async function chooseBackup(app, path) {
  if (!app.electron) return app.page.getByRole('dialog').locator('input[type=file]').setInputFiles(path);
  await app.electron.evaluate(({ dialog }, chosen) => {
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [chosen] });
  }, path);
  await app.button('Browse…').first().click();
}

async function confirmRestore(app) {
  await expect(app.page.getByRole('dialog')).toContainText('The backup has been checked');
  await app.button('Restore').click();
  await expect(app.page.getByText('The backup has been restored.')).toBeVisible();
  await app.enter();
  await expect(app.page.getByRole('navigation')).toBeVisible();
}

test.use({ samples: false });

test(
  'an administrator backs up, verifies and restores, also after damage',
  { tag: '@core' },
  async ({ closedApp: app }) => {
    const fields = [
      { key: 'name', type: 'text', label: 'Name' },
      { key: 'scan', type: 'file', label: 'Scan' },
    ];
    app.cli('init');
    app.importProfile({ key: 'Deeds', label: 'Deeds', entities: [{ key: 'Deed', label: 'Deed', fields }] });
    await app.start();
    await addDeed(app, 'First', { name: 'deed.txt', mimeType: 'text/plain', buffer: DEED });

    await test.step('an encrypted backup', async () => {
      await app.goTo('Backups');
      await app.button('Make a backup…').click();
      await app.page.getByLabel('Passphrase', { exact: true }).fill(PASSPHRASE);
      await expect(app.button('Make the backup')).toBeDisabled();
      await app.page.getByLabel('The passphrase once more').fill(PASSPHRASE);
      if (app.electron) await app.fill({ 'Folder for the backup': app.home });
      await app.expectAccessible();
      const download = app.electron ? null : app.page.waitForEvent('download');
      await app.button('Make the backup').click();
      await (await download)?.saveAs(join(app.home, (await download).suggestedFilename()));
      await expect(app.page.getByRole('dialog')).toContainText('It holds 1 record and 1 attachment');
      await app.button('Done').click();
      await expect(app.page.getByText(/The last one was made on .* by Sample Admin/)).toBeVisible();
    });
    const backup = join(
      app.home,
      readdirSync(app.home).find((name) => name.endsWith('.fsbackup')),
    );

    await test.step('a lost attachment', async () => {
      await addDeed(app, 'Second');
      expect(app.cli('backup', '--daily').status).toBe(0);
      rmSync(join(app.workspace, 'files', HASH.slice(0, 2), HASH));
      await app.goTo('Backups');
      await app.button('Verify').click();
      await expect(app.page.getByText(/Deed “First”.*“deed.txt” is missing/)).toBeVisible();
      await app.expectAccessible();
      await app.button('Take them from a backup…').click();
      await chooseBackup(app, backup);
      await app.button('Take them').click();
      await app.page.getByLabel('Passphrase', { exact: true }).fill(PASSPHRASE);
      await app.page.keyboard.press('Enter');
      await expect(app.page.getByText('The workspace is sound')).toBeVisible();
    });

    await test.step('a restore over the open workspace', async () => {
      await app.button('Restore from a file…').click();
      await chooseBackup(app, backup);
      await app.button('Check the backup').click();
      await app.page.getByLabel('Passphrase', { exact: true }).fill('not it');
      await app.page.keyboard.press('Enter');
      await expect(app.page.getByText('That passphrase does not open this backup.')).toBeVisible();
      await app.expectAccessible();
      await app.page.getByLabel('Passphrase', { exact: true }).fill(PASSPHRASE);
      await app.page.keyboard.press('Enter');
      await expect(app.button('Restore')).toBeVisible();
      await app.expectAccessible();
      await confirmRestore(app);
      expect(names(app)).toEqual(['First']);
    });

    await test.step('a damaged database', async () => {
      await app.stop();
      const database = join(app.workspace, 'fieldstone.db');
      writeFileSync(database, readFileSync(database).fill(0xab, 8192, 5 * 8192));
      await app.start({ enters: false });
      await expect(app.page.getByRole('heading', { name: 'This workspace is damaged' })).toBeVisible();
      await app.expectAccessible();
      await app.button('Restore the newest…').click();
      await app.button('Check the backup').click();
      await confirmRestore(app);
      expect(names(app)).toEqual(['First', 'Second']);
      expect(existsSync(join(app.workspace, 'files', HASH.slice(0, 2), HASH))).toBe(true);
      await app.goTo('Backups');
      await expect(app.page.getByRole('row', { name: 'Before a restore' })).toHaveCount(2);
    });
  },
);
