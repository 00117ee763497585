import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/app';

async function fromMenu(app, name) {
  await app.button(/^Profile: /).click();
  await app.page.getByRole('menuitem', { name }).click();
}

test('a bundle from the window goes through the command line, and comes out the same', async ({ app }) => {
  await app.openList('Rural Agriculture', 'House');
  await fromMenu(app, 'Export this profile…');
  await app.fill({ Version: '2.1', Comment: 'For the hill districts' });
  await app.tab('Reference records');
  await app.page.getByRole('checkbox', { name: 'Farmer', exact: true }).click();
  await app.input('Which Farmer records').click();
  await app.page.getByRole('option').first().click();
  await app.tab('Requirements');
  await app.button('Add a requirement').click();
  await app.fill({ Test: 'count(${Huose}) = 0', 'Message if it fails': 'Start with no houses.' });
  await app.page.getByRole('dialog').getByRole('button', { name: 'Export', exact: true }).click();
  await expect(app.page.getByRole('alert')).toContainText('Requirement 1: Nothing is called “Huose”');
  await app.fill({ Test: 'count(${House}) = 0' });
  const [download] = await Promise.all([
    app.page.waitForEvent('download'),
    app.page.getByRole('dialog').getByRole('button', { name: 'Export', exact: true }).click(),
  ]);
  const [first, second] = [join(app.home, download.suggestedFilename()), join(app.home, 'again.fieldstone')];
  await download.saveAs(first);

  const other = (...args) => app.cli(...args, '--workspace', join(app.home, 'Other'));
  other('init');
  expect(other('profile', 'import', first)).toMatchObject({ status: 1, stderr: expect.stringContaining('--trust') });
  expect(other('profile', 'import', first, '--trust').stdout).toContain('Adds 1 Farmer record');
  expect(other('profile', 'export', 'rural agriculture', second).status).toBe(0);
  expect(readFileSync(second)).toEqual(readFileSync(first));
  expect(other('profile', 'export', 'rural agriculture', 'profile.txt').status).toBe(2);
});

test('an update says which stored records it would fail', async ({ app }) => {
  const profile = JSON.parse(readFileSync('profiles/rural-agriculture.json', 'utf8'));
  const house = profile.entities.find(({ key }) => key === 'House');
  house.fields.find(({ key }) => key === 'roof_material').unique = true;
  await app.openList('Rural Agriculture', 'House');
  await fromMenu(app, 'Import a profile…');
  await app.page
    .locator('input[type=file]')
    .setInputFiles({ name: 'rural.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(profile)) });
  await app.page.getByRole('radio', { name: 'Update it' }).click();
  await app.page.getByText('4 records would now fail.').click();
  await expect(app.page.getByText('already has this value').first()).toBeVisible();
});

test.describe('in an empty workspace', () => {
  test.use({ samples: false });

  test("a bundle's requirements and code are shown, and it goes in once trusted", { tag: '@core' }, async ({ app }) => {
    const [bundle, manifest] = [join(app.home, 'farms.fieldstone'), join(app.home, 'manifest.json')];
    const source = (...args) => app.cli(...args, '--workspace', join(app.home, 'Source'));
    const offer = async (details) => {
      writeFileSync(manifest, JSON.stringify(details));
      source('profile', 'export', 'Rural Agriculture', bundle, '--manifest', manifest, '--records', 'Farmer');
      await app.page.locator('input[type=file]').setInputFiles(bundle);
    };
    source('init', '--samples');
    await fromMenu(app, 'Import a profile…');
    await offer({
      author: 'Land Office',
      comment: 'For the hill districts',
      requirements: [{ test: "${language} = 'fr'", message: 'Switch to French.' }],
    });
    await expect(app.page.getByRole('alert')).toContainText('Switch to French.');
    await app.page.getByRole('checkbox', { name: 'I trust this code' }).click();
    await expect(app.button('Import')).toBeDisabled();

    await offer({ requirements: [] });
    await expect(app.page.getByRole('dialog')).toContainText('by Land Office');
    await app.page.getByText('extensions/example-6-roof-materials.ts', { exact: true }).click();
    await expect(app.page.getByText('@dataContext').filter({ visible: true })).toContainText('roof_material');
    await expect(app.button('Import')).toBeDisabled();
    await app.page.getByRole('checkbox', { name: 'I trust this code' }).click();
    await app.button('Import').click();
    await app.goTo('Farmer');
    await expect(app.page.getByRole('main')).toContainText('Nakato');
  });
});
