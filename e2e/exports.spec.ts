import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { read, utils } from '@e965/xlsx';
import { expect, test } from './support/app';

test('a list is charted and exported as it is filtered, and a template is made', async ({ app }) => {
  const { page } = app;
  const dialog = page.getByRole('dialog');
  const exported = async () => {
    const download = page.waitForEvent('download');
    await dialog.getByRole('button', { name: 'Export' }).click();
    const file = await download;
    await expect(dialog).toHaveCount(0);
    return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
  };
  await app.openList('Rural Agriculture', 'Farmer');
  await app.button('Chart').click();
  await expect(dialog.getByRole('img', { name: /^Records by Gender\. Female: \d+; Male: \d+/ })).toBeVisible();
  await expect(dialog.getByRole('status')).toHaveText('12 records with a value.');
  await app.expectAccessible();
  await page.keyboard.press('Escape');
  await expect(dialog).toHaveCount(0);

  await page.getByRole('searchbox').fill('sarah nakato');
  await expect(page.getByText('1 match')).toBeVisible();
  await app.button('Chart').click();
  await app.choose('Field', 'Priorities');
  await dialog.getByText('Table', { exact: true }).click();
  await expect(dialog.getByRole('row', { name: 'Credit 1 100%' })).toBeVisible();
  await expect(dialog.getByRole('row', { name: 'Improved seed 0 0%' })).toBeVisible();
  await dialog.getByRole('button', { name: 'Close' }).click();

  await app.button('Export').click();
  await expect(dialog.getByRole('radio', { name: 'The list as it is shown' })).toBeChecked();
  await app.expectAccessible();
  await app.choose('Format', 'CSV (.csv)');
  const table = await exported();
  expect(table.name).toMatch(/^Farmer \d{4}-\d\d-\d\d\.csv$/);
  expect(table.bytes.toString()).toMatch(/^\uFEFFid,.*,Priorities\r\n[\da-f-]{36},.*,"Credit; A land title"\r\n$/);

  await app.button('Export').click();
  await dialog.getByText('A blank template').click();
  const { Sheets } = read((await exported()).bytes);
  expect(utils.sheet_to_csv(Sheets.Farmer)).toMatch(/^id,First name,.*Priorities$/);
});

test('the command line exports, and tells wrong usage from a refusal', async ({ closedApp: app }) => {
  const run = (...args) => app.cli('export', 'rural agriculture', 'farmer', ...args);
  const [first] = JSON.parse(run('-', '--format', 'json').stdout);
  expect(first.values).toMatchObject({ first_name: 'Sarah', gender: 'F', date_of_birth: '1980-10-16' });
  expect(run('-', '--search', 'sarah nakato', '--columns', 'gender, First name').stdout).toBe(
    `id,gender,first_name\r\n${first.id},F,Sarah\r\n`,
  );
  const file = join(app.home, 'Farmers.XLSX');
  expect(JSON.parse(run(file, '--json').stdout)).toMatchObject({ file, format: 'xlsx', records: 12 });
  const map = join(app.home, 'farmers.kml');
  expect([run('farmers.doc').status, run(map).status, existsSync(map)]).toEqual([2, 1, false]);
});
