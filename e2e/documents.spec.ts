import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pngOf } from '../src-main/documents/testing/png';
import { expect, test } from './support/app';

const PARCEL = 'KIV/N/MIL/001';

const sha256Of = (bytes) => createHash('sha256').update(bytes).digest('hex');
const firstPage = (app) => app.page.getByRole('group', { name: /^Page 1 of/ });

async function savePdf(app) {
  const path = join(app.home, 'window.pdf');
  if (app.electron) {
    const saved = app.electron.evaluate(
      ({ session }, to) =>
        new Promise((resolve) =>
          session.fromPartition('page').once('will-download', (_event, item) => {
            item.setSavePath(to);
            item.once('done', resolve);
          }),
        ),
      path,
    );
    await Promise.all([saved, app.button('Save PDF').click()]);
  } else {
    const [download] = await Promise.all([app.page.waitForEvent('download'), app.button('Save PDF').click()]);
    await download.saveAs(path);
  }
  return readFileSync(path);
}

/** What the window would send to a printer, as a PDF. */
async function printout(app) {
  if (!app.electron) return (await app.page.pdf({ preferCSSPageSize: true })).toString('latin1');
  return app.electron.evaluate(async ({ BrowserWindow }) =>
    (await BrowserWindow.getAllWindows()[0].webContents.printToPDF({ preferCSSPageSize: true })).toString('latin1'),
  );
}

test('an officer previews, saves and prints certificates, and the history shows them @core', async ({ app }) => {
  const { page } = app;
  await app.openList('Local Government', 'Parcel');
  await app.openRecord(PARCEL);
  await app.button('Print').click();
  await expect(firstPage(app)).toContainText('Certificate of Title');
  await expect(firstPage(app)).toContainText('Amina Wanjiru');
  await app.expectAccessible();
  const saved = await savePdf(app);

  const path = join(app.home, 'command.pdf');
  const command = ['document', 'local government', 'parcel', path, '--template', 'certificate of title'];
  expect(app.cli(...command).status).toBe(2);
  expect(app.cli(...command, '--record', 'nowhere')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('“nowhere”'),
  });
  expect(existsSync(path)).toBe(false);
  const { files } = JSON.parse(app.cli(...command, '--record', PARCEL, '--preview', '--json').stdout);
  expect(files).toMatchObject([{ pages: 1, sha256: sha256Of(readFileSync(path)) }]);

  await app.button('Back to Parcel').click();
  for (const code of [PARCEL, 'KIV/N/MIL/002']) await app.rows.filter({ hasText: code }).getByRole('checkbox').click();
  await app.button('Print').click();
  await expect(page.getByText('2 records, 2 pages.')).toBeVisible();
  // The system's print dialog cannot be driven.
  await page.evaluate(() => void (window.print = () => document.body.setAttribute('data-printing', '')));
  await page.getByRole('dialog').getByRole('button', { name: 'Print' }).click();
  await expect(page.locator('body[data-printing]')).toBeAttached();
  const printed = await printout(app);
  expect(printed.match(/\/Type \/Page\b/g)).toHaveLength(2);
  expect(printed.match(/\/Subtype \/Image\s+\/Width 248\d/g)).toHaveLength(2);

  await app.openRecord(PARCEL);
  await app.button('History').click();
  const history = page.getByRole('dialog', { name: 'History' });
  await expect(history.getByText(/Certificate of title (printed|saved)/)).toHaveText([
    /printed by/,
    /saved as a PDF by/,
  ]);
  await expect(history).toContainText(sha256Of(saved));
  await app.expectAccessible();
});

test('an administrator designs a template by labels alone, and an officer is warned of its flaws', async ({ app }) => {
  const { page } = app;
  const add = async (part, block) => {
    await app.button(`Add a block to ${part}`).click();
    await page.getByRole('menuitem', { name: block, exact: true }).click();
    await expect(page.getByRole('menu')).toHaveCount(0);
  };
  const pick = async (label, typed) => {
    await app.input(label).fill(typed);
    await page.keyboard.press('Enter');
  };
  await app.openList('Local Government', 'Parcel');
  await app.goTo('Templates');
  await expect(page.getByRole('link', { name: 'Certificate of title' })).toBeVisible();
  await app.button('New template').click();
  await app.fill({ Name: 'Notice' });
  await app.choose('For records of', 'Parcel');
  await app.button('Create').click();
  await expect(app.input('Record to preview')).toHaveValue(/^KIV/);
  await app.input('Record to preview').fill(PARCEL);
  // The options come from the core, so only those for the whole text stay in place.
  await expect(page.getByRole('option')).toHaveText([new RegExp(PARCEL)]);
  await page.getByRole('option').click();

  await add('Body', 'Text');
  await page.getByRole('textbox', { name: 'Text' }).pressSequentially('To <b>');
  await pick('Insert a field', 'Holder › First name');
  await expect(firstPage(app)).toContainText('To <b>Amina');
  await app.expectAccessible();
  await add('Body', 'Table');
  await pick('Add a column', 'National ID');
  await expect(firstPage(app)).toContainText('20866024');
  await expect(app.input('Add a column')).toHaveValue('');
  await app.expectAccessible();
  await add('Body', 'Columns');
  await add('Column 1', 'Map');
  await add('Column 1', 'Corner coordinates');
  await app.button('Move to another part').click();
  await page.getByRole('menuitem', { name: /Column 2/ }).click();
  await expect(page.getByRole('menu')).toHaveCount(0);
  await expect(page.getByRole('list', { name: 'Column 2' })).toContainText('boundary');
  await add('Header', 'Logo');
  await app.button('Save').click();
  await expect(page.getByText('Header › 1. Logo: Choose a picture.').first()).toBeVisible();
  await app.expectAccessible();
  await page
    .getByLabel('Logo file')
    .setInputFiles({ name: 'logo.png', mimeType: 'image/png', buffer: pngOf(60, 20, [0, 90, 0]) });
  await expect(page.getByRole('img', { name: 'The logo' })).toBeVisible();

  const body = page.getByRole('list', { name: 'Body' }).locator('> li');
  await app.button('Table: Holders').press('Alt+ArrowUp');
  await expect(body.nth(1)).toHaveText('Table: Holders');
  await app.button('Undo').click();
  await expect(body.nth(2)).toHaveText('Table: Holders');
  await app.button('Text: Notice').click();
  await page.getByRole('textbox', { name: 'Text' }).pressSequentially('告');
  await app.button('Back to Templates').click();
  await expect(page.getByRole('row', { name: /Notice/ })).toContainText('Unsaved changes');
  await page.getByRole('link', { name: 'Notice' }).click();
  await app.button('Save').click();
  await expect(app.button('Save')).toBeDisabled();
  await expect(firstPage(app)).toContainText('EPSG:21037');
  await app.expectAccessible();

  await app.goTo('Parcel');
  await app.openRecord(PARCEL);
  await app.button('Print').click();
  await app.choose('Template', 'Notice');
  await expect(page.getByRole('dialog')).toContainText('no font for 告 (U+544A)');
  await expect(app.button('Print anyway')).toBeEnabled();
  await app.expectAccessible();
});

test('a template is exported, and its file replaces it or is refused', async ({ app }) => {
  const { page } = app;
  await app.goTo('Templates');
  const download = page.waitForEvent('download');
  await app.button('Export Certificate of occupancy').click();
  const template = JSON.parse(readFileSync(await (await download).path(), 'utf8'));
  const choose = (content) =>
    page
      .locator('input[type=file]')
      .setInputFiles({ name: 'sent.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(content)) });
  await app.button('Import a template').click();
  await choose({ entities: [] });
  await expect(page.getByRole('dialog')).toContainText('sent.json is not a Fieldstone template');
  await choose({ ...template, label: 'Permit' });
  await expect(page.getByRole('dialog')).toContainText('“Certificate of occupancy” is here already.');
  await app.button('Replace').click();
  await expect(page.getByRole('table').getByRole('link')).toHaveText(['Permit']);
});
