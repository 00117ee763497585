import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { read, utils } from '@e965/xlsx';
import { expect, test } from './support/app';

const KEY = (number) => `uuid:0a1b2c3d-0000-4000-8000-00000000000${number}`;
const submission = (number, head, rent = '') =>
  `2024-03-29T08:00:00.000Z,PH-${number},${head},${rent && 'RENT'},${rent},${number === 1 ? '250.5' : '0'},yes,,${KEY(number)},${KEY(number)},7,Team A,0`;
const mainTable = (...rows) =>
  [
    'SubmissionDate,about-household_number,about-head_name,about-occupancy,about-rent,people-total_income,consent-agrees_to_move,consent-statement,meta-instanceID,KEY,SubmitterID,SubmitterName,Edits',
    ...rows,
  ].join('\n');
const MEMBERS = `name,age,income,PARENT_KEY,KEY\nFirst Sample,41,250.5,${KEY(1)},${KEY(1)}/people/members[1]`;
const FIRST = [submission(1, 'First Sample', '40'), submission(2, 'Second Sample')];

test('a form goes out to phones, and its submissions come back once', async ({ app }) => {
  const { page } = app;
  await app.openList('Informal Settlement', 'Household');
  await app.button('Export').click();
  await page.getByRole('radio', { name: 'The form, for phones' }).click();
  await expect(page.getByRole('region', { name: 'What differs on a phone' })).toContainText(
    'example-2-compensation.ts',
  );
  await app.expectAccessible();
  const download = page.waitForEvent('download');
  await page.getByRole('dialog').getByRole('button', { name: 'Export' }).click();
  const book = read(readFileSync(await (await download).path()));
  expect(utils.sheet_to_json(book.Sheets.survey)).toContainEqual(
    expect.objectContaining({ name: 'rent', relevant: "${occupancy} = 'RENT'" }),
  );

  const choose = (main) =>
    page.locator('input[type=file]').setInputFiles(
      Object.entries({ 'form-members.csv': MEMBERS, 'form.csv': main }).map(([name, text]) => ({
        name,
        mimeType: 'text/csv',
        buffer: Buffer.from(text),
      })),
    );
  await app.button('Import').click();
  await choose(mainTable(...FIRST));
  await expect(page.getByText('These are submissions from ODK Central.')).toBeVisible();
  await expect(app.input('Field for about-rent')).toHaveValue('Monthly rent');
  await app.expectAccessible();
  await app.button('Preview').click();
  await app.button('Import 2 rows').click();
  await expect(page.getByText('2 records created.')).toBeVisible();

  await app.button('Import another file').click();
  await choose(mainTable(...FIRST, submission(3, 'Third Sample')));
  await app.button('Preview').click();
  await expect(page.getByRole('status')).toContainText('1 record to create and 2 rows passed over');
  await app.button('Import 1 row').click();
  await app.button('Show the records').click();
  await app.openRecord('PH-1');

  const json = (...args) => JSON.parse(app.cli('--json', ...args).stdout);
  const file = join(app.home, 'form.csv');
  writeFileSync(file, mainTable(...FIRST));
  expect(json('import', 'Informal Settlement', 'Household', file)).toMatchObject({ created: 0, alreadyImported: 2 });
  const form = join(app.home, 'form.xlsx');
  expect(json('export', 'Informal Settlement', 'Household', form, '--format', 'xlsform').notes).toHaveLength(3);
});
