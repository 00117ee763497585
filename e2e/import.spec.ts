import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type App, expect, test } from './support/app';

const RESIDENTS = [
  'Residents of Mto ward',
  '',
  'Prénom;Surname;National ID;Gender;Date of birth;Remarks',
  'Côte;Sample;00123;female;03/04/1980;first',
  'Second;Sample;00123;F;05/06/1990;',
  'Third;Sample;777;unknown;;',
  'Fourth;Sample;888;M;;',
].join('\r\n');

const choose = (app: App, name: string, content: string | Buffer) =>
  app.page.locator('input[type=file]').setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(content) });

test('a file is mapped, previewed, imported, recognised and undone @core', async ({ app }) => {
  const { page } = app;
  await app.openList('Local Government', 'Person');
  await app.button('Import').click();
  await choose(app, 'residents.csv', Buffer.from(RESIDENTS, 'latin1'));

  await expect(app.input('Field for Prénom')).toHaveValue('First name');
  await expect(page.getByText('No column goes to Last name')).toBeVisible();
  await expect(app.button('Preview')).toBeDisabled();
  await app.expectAccessible();
  await page.getByRole('radio', { name: 'Day first: 3 April 1980' }).click();
  await expect(app.button('Preview')).toBeEnabled();
  await app.choose('Field for Surname', 'Last name');
  await expect(page.getByText('No column goes to Last name')).toHaveCount(0);
  await app.button('Save this mapping').click();
  await app.input('Name').fill('Ward lists');
  await app.button('Save').click();
  await expect(app.input('Saved mapping')).toHaveValue('Ward lists');
  await app.button('Preview').click();

  const problems = page.locator('td[data-problem]');
  await expect(problems).toHaveText([/^00123.*already in row 4/, /^unknown.*is not one of the options/]);
  await expect(app.button('Import')).toBeDisabled();
  await app.expectAccessible();
  await page.getByLabel('Import the good rows').click();
  await app.button('Import 2 rows').click();
  await expect(page.getByText('2 records created and 2 rows rejected.')).toBeVisible();

  const saved = join(app.home, 'rejects.csv');
  await app.electron?.evaluate(
    ({ session }, path) =>
      void session.fromPartition('page').once('will-download', (_event, item) => item.setSavePath(path)),
    saved,
  );
  const download = app.electron ? undefined : page.waitForEvent('download');
  await app.button('Save the rejected rows').click();
  await (await download)?.saveAs(saved);
  await expect(() => expect(readFileSync(saved, 'utf8')).toContain('Third;Sample;777;unknown;;;6;Gender: ')).toPass();

  await app.button('Import another file').click();
  await choose(app, 'copy.csv', Buffer.from(RESIDENTS, 'latin1'));
  await expect(app.input('Saved mapping')).toHaveValue('Ward lists');
  await app.button('Preview').click();
  await expect(page.getByText(/imported this file on/)).toBeVisible();

  await app.goTo('Person');
  await expect(app.rows.filter({ hasText: 'Côte' })).toContainText('00123');
  await app.goTo('Import records');
  await app.button('Undo residents.csv').click();
  await app.button('Undo the import').click();
  await expect(page.getByText('2 records moved to the bin.')).toBeVisible();
});

test('a long import can be cancelled while the window answers, and an entity is drafted from its columns @core', async ({
  app,
}) => {
  const { page } = app;
  const rows = Array.from(
    { length: 60_000 },
    (_, index) => `W${index},${['dug', 'drilled'][index % 2]},${index / 4},2020-01-${10 + (index % 9)}`,
  );
  await app.openList('Local Government', 'Person');
  await app.goTo('Import records');
  await choose(app, 'water-points.csv', `well,kind,depth,built\n${rows.join('\n')}`);
  await app.choose('Import into', "A new entity, from the file's columns");
  await expect(app.input('Type of kind')).toHaveValue('One choice');
  await expect(app.input('Type of built')).toHaveValue('Date');
  await app.expectAccessible();
  await app.button('Create the entity').click();
  await app.button('Preview').click();
  await expect(page.getByText('The first 5,000 of 60,000 rows were tried.')).toBeVisible();

  // It holds each row up, so that the import cannot end before it is cancelled.
  app.writeExtension(
    'slow.ts',
    `import { AbstractEditorExtension, dataContext } from 'fieldstone';
     @dataContext('Local Government', 'Water points')
     export class Slow extends AbstractEditorExtension {
       validate() { for (const until = Date.now() + 2; Date.now() < until; ); return true; }
     }`,
  );
  await app.button('Import').click();
  await expect(page.getByRole('progressbar', { name: 'Importing rows' })).toBeVisible({ timeout: 40_000 });
  await app.button('Cancel').click();
  await expect(page.getByText('The import was cancelled, and nothing was written.')).toBeVisible({ timeout: 40_000 });
  await app.goTo('Water points');
  await expect(page.getByText('No Water points records yet')).toBeVisible();
});

test('the command line keeps its contract', async ({ closedApp: app }) => {
  const path = join(app.home, 'residents.csv');
  writeFileSync(path, RESIDENTS);
  const run = (...flags: string[]) =>
    app.cli('import', 'local_government', 'person', path, '--map', 'Surname=last_name', '--json', ...flags);
  const refused = run();
  expect([refused.status, refused.stderr]).toEqual([1, expect.stringContaining('--date-order dmy')]);
  expect(run('--date-order', 'sideways').status).toBe(2);

  const skipped = run('--date-order', 'dmy', '--skip-invalid');
  expect([skipped.status, skipped.stderr]).toEqual([1, expect.stringContaining('“Remarks” fits no field')]);
  expect(JSON.parse(skipped.stdout)).toMatchObject({
    created: 2,
    updated: 0,
    rejected: 2,
    problems: [
      { row: 5, field: 'national_id' },
      { row: 6, field: 'gender' },
    ],
    rejects: join(app.home, 'residents.rejects.csv'),
  });
  expect(JSON.parse(app.cli('imports', 'undo', '--json').stdout)).toMatchObject({ removed: 2 });
});

test('a file large enough for a second thread gives every record once, in order', async ({ closedApp: app }) => {
  app.importProfile({
    key: 'Big',
    label: 'Big',
    entities: [
      {
        key: 'Row',
        label: 'Row',
        fields: [
          { key: 'n', label: 'N', type: 'integer', unique: true },
          { key: 'note', label: 'Note', type: 'text' },
          { key: 'twice', label: 'Twice', type: 'integer' },
        ],
      },
    ],
  });
  app.writeExtension(
    'twice.ts',
    `import { AbstractEditorExtension, dataContext } from 'fieldstone';
     @dataContext('Big', 'Row')
     export class Twice extends AbstractEditorExtension {
       postInit() { this.widget('n').onChange((n) => this.widget('twice').setValue(n === null ? null : n * 2)); }
       validate() { return this.widget('n').value !== 25000; }
     }`,
  );
  const numbers = Array.from({ length: 30_000 }, (_, index) => index);
  const path = join(app.home, 'big.csv');
  writeFileSync(path, `n,note\n${[...numbers, 7].map((n) => `${n},${'words '.repeat(6)}`).join('\n')}`);
  const { problems } = JSON.parse(app.cli('import', 'Big', 'Row', path, '--skip-invalid', '--json').stdout);
  expect(problems).toMatchObject([
    { row: 25_002 },
    { row: 30_002, message: expect.stringContaining('already in row 9') },
  ]);
  app.cli('export', 'Big', 'Row', join(app.home, 'big.json'));
  const twice = JSON.parse(readFileSync(join(app.home, 'big.json'), 'utf8')).map(({ values }) => values.twice);
  expect(twice.join()).toBe(numbers.flatMap((n) => (n === 25_000 ? [] : n * 2)).join());
});
