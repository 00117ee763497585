import { expect, test } from './support/app';

test('filters fit their fields, and are saved as a view', async ({ app }) => {
  const filter = (name) => app.page.getByRole('group', { name, exact: true });
  await app.openList('Local Government', 'Parcel');
  await app.button('Filters').click();
  await app.choose('Add a filter', 'Ward');
  await app.choose('Value', 'North Division, Kivumo N');
  await expect(app.page.getByText('6 matches')).toBeVisible();
  await app.choose('Add a filter', 'Area in m²');
  await filter('Area in m²').getByRole('combobox', { name: 'Operator' }).selectOption('is between');
  await app.fill({ From: 'x' });
  await expect(filter('Area in m²')).toContainText('Enter a number');
  await app.fill({ From: '900', To: '1100' });
  await expect(app.page.getByText('3 matches')).toBeVisible();
  await app.choose('Add a filter', 'Ratepayers');
  await filter('Ratepayers').getByRole('combobox', { name: 'Value' }).fill('otieno');
  await app.page.getByRole('option', { name: 'Joseph Otieno' }).click();
  await app.button('Save as a view…').click();
  await app.fill({ 'View name': 'Mid-sized' });
  await app.button('Save').click();
  await expect(app.button('View: Mid-sized')).toBeVisible();

  await app.page.reload();
  await app.button('Views').click();
  await app.page.getByRole('menuitem', { name: 'Mid-sized' }).click();
  await expect(app.rows).toHaveText([/KIV\/N\/MIL\/002/]);
});

test('a key is set in the form or by a script, and a list filters on it', async ({ app }) => {
  expect(app.cli('key', 'set', 'rural agriculture', 'house', 'H-02', 'fee', '30', '--type', 'amount').status).toBe(0);
  await app.openList('Rural Agriculture', 'House');
  await app.openRecord('H-01');
  await app.button('Add a key').click();
  await app.fill({ 'Key name': 'fee' });
  await app.input('Key type').selectOption('Amount');
  await app.fill({ 'Key value': '12.5' });
  await app.save();
  await app.button('Filters').click();
  await app.choose('Add a filter', 'Keys');
  await app.fill({ 'Key name': 'fee' });
  await app.input('Key type').selectOption('Amount');
  await app.input('Operator').selectOption('is at least');
  await app.fill({ Value: '10' });
  await expect(app.page.getByText('2 matches')).toBeVisible();
  await app.fill({ Value: '20' });
  await expect(app.page.getByText('1 match')).toBeVisible();
});

test("a spreadsheet's cell edits pass through the rules", { tag: '@core' }, async ({ app }) => {
  const { page } = app;
  await app.openList('Rural Agriculture', 'Harvest');
  const row = app.rows.nth(2);
  await row.getByRole('gridcell').nth(3).dblclick();
  await app.input('Kilograms').fill('10');
  await page.keyboard.press('Tab');
  await expect(page.getByRole('grid')).toBeFocused();
  await page.keyboard.press('Enter');
  await app.input('Share sold').fill('120');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toContainText('Enter 100 or less.');
  await app.input('Share sold').fill('0');
  await page.keyboard.press('Enter');
  await expect(row).toContainText(/10\.00%UGX [\d,]+UGX 0/);
  await expect(page.getByRole('grid')).toBeFocused();
  await page.keyboard.press('Enter');
  await app.input('Share sold').fill('1');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await expect(page.getByRole('grid')).toBeFocused();
  await page.keyboard.type('12');
  await expect(app.input('Share sold')).toHaveValue('12');
  await app.rows.first().getByRole('gridcell').nth(1).click();
  await expect(app.rows.nth(3)).toContainText('12%');
  await expect(page.getByText('Unsaved changes')).toHaveCount(0);
});

test('a subtype has its own list and fields, in a modal editor, and a record is duplicated', async ({ app }) => {
  await app.openList('Local Government', 'Vehicle');
  await expect(app.rows).toHaveCount(2);
  await expect(app.page.getByRole('columnheader', { name: 'Licence plate' })).toBeVisible();
  await app.openRecord('Survey pickup');
  await app.button('Duplicate').click();
  await expect(app.input('Licence plate')).toHaveValue('');
  await expect(app.page.getByRole('dialog', { name: 'Asset' }).getByRole('textbox', { name: 'Name' })).toHaveValue(
    'Survey pickup',
  );
  await app.save();
  await expect(app.rows).toHaveText([/V\/003Survey pickup/, /V\/002/, /V\/001/]);

  await app.goTo('Building');
  await app.button('New record').click();
  await expect(app.page.getByRole('radio', { name: 'Building' })).toBeChecked();
  await expect(app.input('Licence plate')).toBeHidden();
});
