import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type App, expect, test } from './support/app';

test.use({ samples: false });

const TABLE = 'Region;Region code;Ward;Ward code;Street\nNorth;01;Hill;007;High Road\n;;Vale;008;Low Road\nSouth;02;;;';

async function openUnits(app: App, adminUnits = undefined, settings = {}) {
  const fields = [{ key: 'home', type: 'admin_unit', label: 'Home', ...settings }];
  app.importProfile({ key: 'Land', label: 'Land', entities: [{ key: 'Plot', label: 'Plot', fields }], adminUnits });
  await app.page.reload();
  await app.goTo('Administrative units');
}

const unit = (app: App, name: string) => app.page.getByRole('treeitem', { name: new RegExp(`^${name},`) });
const confirm = async (app: App, name: string) => {
  await app.page.getByRole('dialog').getByRole('button', { name, exact: true }).click();
  await expect(app.page.getByRole('dialog')).toBeHidden();
};

test('a table is previewed, mended and imported once', async ({ app }) => {
  const path = join(app.home, 'units.csv');
  writeFileSync(path, TABLE);
  await openUnits(app);
  await app.button('Import a table').click();
  await app.page.locator('input[type=file]').setInputFiles(path);
  await expect(app.page.getByText('Row 3: Region is blank')).toBeVisible();
  await expect(app.button('Import')).toBeDisabled();
  await app.expectAccessibleInBothSchemes();
  await app.page.getByLabel('A blank level means the same as in the row above').click();
  await app.button('Add a level').click();
  await expect(app.page.getByRole('list', { name: 'Units in the file' })).toContainText('Street2 (all new)');
  await confirm(app, 'Import');
  await expect(app.page.getByText('6 units', { exact: true })).toBeVisible();

  expect(app.cli('units', 'import', 'Land', path)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('--fill-down'),
  });
  const again = app.cli(
    'units',
    'import',
    'Land',
    path,
    '--level',
    'region:region_code',
    '--level',
    'Ward',
    '--fill-down',
    '--json',
  );
  expect(JSON.parse(again.stdout)).toMatchObject({
    written: false,
    problems: [],
    levels: [{ units: 2 }, { units: 2 }],
  });
});

test('units are added, renamed, moved and deleted, unless a record uses them', async ({ app }) => {
  const { keyboard } = app.page;
  const north = { code: 'N', label: 'North', units: [{ code: 'H', label: 'Hill' }] };
  await openUnits(app, { units: [north, { code: 'S', label: 'South' }] }, { defaultFrom: "'N/H'" });
  await app.goTo('Plot');
  await app.button('New record').click();
  await app.save();
  await app.goTo('Administrative units');

  await unit(app, 'North').click();
  await keyboard.press('Insert');
  await app.fill({ Name: 'Vale' });
  await confirm(app, 'Add');
  await expect(unit(app, 'Vale')).toHaveAttribute('aria-selected', 'true');
  await expect(app.page.getByRole('tree')).toBeFocused();
  await keyboard.press('Enter');
  await app.fill({ Name: 'Dale', Code: 'h' });
  await expect(app.page.getByText('“Hill” already has this code.')).toBeVisible();
  await app.fill({ Code: 'D' });
  await confirm(app, 'Save');
  await app.button('Move').click();
  await app.choose('Move to', 'South (S)');
  await confirm(app, 'Move');
  await expect(app.page.getByRole('treeitem')).toHaveText([/^North/, /^Hill/, /^South/, /^Dale/]);
  await app.button('Delete').click();
  await confirm(app, 'Delete');
  await expect(unit(app, 'Dale')).toBeHidden();
  await app.page.getByRole('alert').filter({ hasText: 'Deleted' }).getByRole('button', { name: 'Undo' }).click();
  await expect(unit(app, 'Dale')).toBeVisible();

  await app.page.getByRole('searchbox').fill('hill');
  await expect(unit(app, 'Hill')).toHaveAttribute('aria-selected', 'true');
  await app.button('Delete').click();
  await expect(app.page.getByRole('dialog')).toContainText('It is used by 1 record');
  await confirm(app, 'Retire');
  await expect(unit(app, 'Hill')).toHaveAccessibleName('Hill, H, retired, 1 record');
  await expect(app.page.getByRole('treeitem')).toHaveCount(2);
  await app.expectAccessibleInBothSchemes();
});

test('20,000 units are searched and walked by keyboard', async ({ app }) => {
  const { keyboard } = app.page;
  const wards = Array.from({ length: 20_000 }, (_none, index) => ({ code: `W${index}`, label: `Ward ${index}` }));
  await openUnits(app, { units: [{ code: 'N', label: 'North', units: wards }] });
  await app.page.getByRole('searchbox').press('ArrowDown');
  await expect(app.page.getByRole('tree')).toBeFocused();
  await keyboard.press('End');
  await expect(unit(app, 'Ward 19999')).toBeInViewport();
  expect(await app.page.getByRole('treeitem').count()).toBeLessThan(100);
  await keyboard.press('ArrowLeft');
  await keyboard.press('ArrowLeft');
  await expect(app.page.getByRole('treeitem')).toHaveCount(1);
  await app.page.getByRole('searchbox').fill('w12345');
  await expect(app.page.getByRole('treeitem')).toHaveText([/^North/, /^Ward 12345/]);
});
