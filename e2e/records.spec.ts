import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/app';

test('a whole record is entered by keyboard, found, edited and rolled back', { tag: '@core' }, async ({ app }) => {
  const { page } = app;
  await app.openList('Local Government', 'Person');
  await expect(app.rows.first()).toBeVisible();
  await page.keyboard.press('Alt+n');
  await expect(app.input('First name')).toBeFocused();
  for (const text of ['Renée', 'Ødegård', 'X-1', 'fem', '19840327']) {
    await page.keyboard.type(text);
    await page.keyboard.press('Tab');
  }
  await page.keyboard.press('Control+Enter');
  await expect(app.input('First name')).toHaveValue('');
  await expect(app.input('First name')).toBeFocused();
  await page.keyboard.press('Escape');

  await expect(page.getByRole('searchbox')).toBeFocused();
  await page.keyboard.type('ODEG rene');
  await expect(app.rows).toHaveText([/Renée.*Ødegård.*X-1.*Female.*1984-03-27/]);
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await app.input('National ID').fill('X-2');
  await page.keyboard.press('Control+s');
  await expect(app.rows).toHaveText([/X-2/]);

  await app.openRecord('Renée');
  await app.button('History').click();
  await expect(page.getByRole('listitem').first()).toContainText(
    /Changed by .*in the app, on this device.*National IDX-1X-2/,
  );
  await app.button('Restore this version').click();
  await expect(app.input('National ID')).toHaveValue('X-1');
});

test('errors stand beside their fields, and the cursor goes to the first', async ({ app }) => {
  await app.newRecord('Local Government', 'Person');
  await app.fill({ 'First name': 'Ada', 'Date of birth': '2999-01-01', 'Monthly income': 'much' });
  await expect(app.field('date_of_birth')).toContainText('The date cannot be after today.');
  await app.button('Save').click();
  await expect(app.notifications).toContainText('3 fields need attention');
  await expect(app.input('Last name')).toBeFocused();
  await expect(app.input('Monthly income')).toHaveValue('much');
  await app.fill({ 'Last name': 'Obi', 'Date of birth': '', 'Monthly income': '1,200.50' });
  await app.save();
  await app.openRecord('Obi');
  await expect(app.input('Monthly income')).toHaveValue('1200.5');
});

test('every basic type saves and comes back, with dates in the chosen format', { tag: '@core' }, async ({ app }) => {
  const types = ['long_text', 'integer', 'date', 'date_time', 'yes_no'];
  const options = Array.from({ length: 30 }, (_, index) => ({ label: `Crop ${index}` }));
  const fields = [
    ...types.map((type) => ({ key: type, type, label: type })),
    { key: 'crops', type: 'multi_choice', label: 'Crops', lookup: 'crops' },
  ];
  app.importProfile({
    key: 'T',
    label: 'Types',
    entities: [{ key: 'E', label: 'Entry', fields }],
    lookups: [{ key: 'crops', label: 'Crops', options }],
  });
  await app.goTo('Settings');
  await app.choose('Date format', 'DD/MM/YYYY  (27/03/1984)');
  await app.newRecord('Types', 'Entry');
  const typed = {
    long_text: '<b>one</b>\n=two',
    integer: '9007199254740993',
    date: '03/04/2020',
    date_time: '03/04/2020 14:30',
  };
  await app.fill(typed);
  await app.field('date').getByRole('button', { name: 'Open the calendar' }).click();
  await app.button('15 April 2020').click();
  await app.page.getByRole('radio', { name: 'No' }).click();
  await app.choose('Crops', 'Crop 3');
  await app.input('Crops').fill('29');
  await app.save();
  await expect(app.rows).toHaveText([/<b>one<\/b>.*9007199254740993.*15\/04\/2020.*No.*Crop 3, Crop 29/s]);
  await app.openRecord('Crop 3');
  for (const [label, value] of Object.entries({ ...typed, date: '15/04/2020' }))
    await expect(app.input(label)).toHaveValue(value);
});

test('a unique value that exists offers its record', async ({ app }) => {
  await app.newRecord('Informal Settlement', 'Household');
  await app.input('Household number').fill('hh-003');
  await app.page.keyboard.press('Tab');
  await app.button('Open that record instead').click();
  await app.button('Discard').click();
  await expect(app.input('Household number')).toHaveValue('HH-003');
  await expect(app.button('History')).toBeVisible();
});

test('a draft comes back after the app is killed', { tag: '@core' }, async ({ app }) => {
  await app.newRecord('Rural Agriculture', 'Garden');
  await app.fill({ Name: 'Half typed' });
  await expect(app.page.getByText('Kept as a draft')).toBeVisible();
  await app.crashAndRestart();
  await expect(app.page.getByText('Unsaved draft: Half typed')).toBeVisible();
  await app.button('Continue').click();
  await expect(app.input('Name')).toHaveValue('Half typed');
  await app.save();
  await expect(app.rows.first()).toContainText('Half typed');
  await expect(app.page.getByText('Unsaved draft')).toHaveCount(0);
});

test('a draft outlives a reload and a walk to another screen, until it is discarded', async ({ app }) => {
  await app.newRecord('Rural Agriculture', 'Garden');
  await app.fill({ Name: 'Later' });
  await app.goTo('House');
  await app.goTo('Garden');
  await app.button('Continue').click();
  await expect(app.input('Name')).toHaveValue('Later');
  await app.page.reload();
  await expect(app.input('Name')).toHaveValue('Later');
  await app.button('Cancel').click();
  await app.button('Discard').click();
  await app.button('New record').click();
  await expect(app.input('Name')).toHaveValue('');
});

test('typing does not wait for the core, and a late reply does not undo it', async ({ app }) => {
  await app.newRecord('Local Government', 'Person');
  const { promise: released, resolve: release } = Promise.withResolvers<void>();
  await app.page.route('**/forms.change*', async (route) => released.then(() => route.continue()));
  await app.input('First name').pressSequentially('Wanjiru');
  await app.input('Last name').pressSequentially('Kamau');
  await expect(app.input('First name')).toHaveValue('Wanjiru');
  await expect(app.field('first_name')).not.toContainText('This is required.');
  await app.page.keyboard.press('Control+s');
  release();
  await expect(app.rows.first()).toContainText('WanjiruKamau');
});

test('two windows that edit one record lose neither edit', async ({ app, context }) => {
  await app.openList('Local Government', 'Person');
  await app.openRecord('Amina');
  await app.fill({ 'First name': 'Mine', 'Last name': 'Also mine' });
  const other = await context.newPage();
  await other.goto(app.page.url());
  await other.getByRole('textbox', { name: 'First name' }).fill('Theirs');
  await other.getByRole('textbox', { name: 'National ID' }).fill('THEIR-ID');
  await other.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(other.getByRole('searchbox')).toBeVisible();

  await app.button('Save').click();
  const dialog = app.page.getByRole('dialog');
  await dialog.getByRole('radio', { name: 'Theirs' }).click();
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(app.rows.first()).toContainText('TheirsAlso mineTHEIR-ID');
});

test('the list sorts, and keeps the chosen columns', async ({ app }) => {
  await app.openList('Local Government', 'Person');
  await app.button('Last name').click();
  await expect(app.rows.first()).toContainText('Abdi');
  await app.button('First name').click();
  await expect(app.rows.nth(1)).toContainText('Aïcha');
  await app.button('Columns').click();
  const stored = app.page.waitForResponse('**/settings.update*');
  await app.page.getByRole('checkbox', { name: 'Marital status' }).click();
  await stored;
  await app.page.reload();
  await expect(app.page.getByRole('columnheader', { name: 'Marital status' })).toBeVisible();
});

test('several records go to the bin, and come back', { tag: '@core' }, async ({ app }) => {
  await app.openList('Rural Agriculture', 'House');
  await app.rows.nth(0).getByRole('checkbox').click();
  await app.rows
    .nth(2)
    .getByRole('checkbox')
    .click({ modifiers: ['Shift'] });
  await expect(app.page.getByText('3 selected')).toBeVisible();
  await app.button('Delete').click();
  await app.page.getByRole('dialog', { name: 'Delete 3 records?' }).getByRole('button', { name: 'Delete' }).click();
  await expect(app.rows).toHaveCount(5);
  await app.button('Bin (3)').click();
  await expect(app.rows).toHaveCount(3);
  await app.page.getByRole('checkbox', { name: 'Select all' }).click();
  await app.button('Restore').click();
  await expect(app.page.getByText('The bin is empty')).toBeVisible();
  await app.button('Back to House').click();
  await expect(app.rows).toHaveCount(8);
});

test('a long list draws only what is in view, down to its end', async ({ closedApp: app }) => {
  const file = join(app.home, 'gardens.csv');
  writeFileSync(file, ['name', ...Array.from({ length: 350 }, (_none, index) => `Zone ${index + 1}`)].join('\n'));
  expect(app.cli('import', 'Rural Agriculture', 'Garden', file).status).toBe(0);
  await app.start();
  await app.openList('Rural Agriculture', 'Garden');
  await expect(app.page.getByText('358 records')).toBeVisible();
  await app.button('Name').click();
  await expect(app.rows.first()).toContainText('Behind the school');
  await app.page.getByRole('grid').press('End');
  await expect(app.rows.last()).toContainText('Zone 350');
  expect(await app.rows.count()).toBeLessThan(50);
});

test('labels follow the chosen language', async ({ app }) => {
  await app.goTo('Settings');
  await app.choose('Language of the forms', 'français');
  await app.newRecord('Collectivité locale', 'Personne');
  await app.expectOptions('Sexe', ['Femme', 'Homme']);
});

test('a fast typist loses nothing: a slip in a choice shows, and letters wait for the next form', async ({ app }) => {
  const { keyboard } = app.page;
  await app.newRecord('Rural Agriculture', 'Garden');
  await app.fill({ Name: 'First', Farmer: 'Zorro', 'Main crop': 'Cofee' });
  await keyboard.press('Control+s');
  await expect(app.field('farmer')).toContainText('No record is called “Zorro”.');
  await expect(app.field('main_crop')).toContainText('“Cofee” is not one of the options.');
  await app.fill({ Farmer: '', 'Main crop': 'coff' });
  await keyboard.press('Control+Enter');
  await keyboard.type('Second');
  await expect(app.input('Name')).toHaveValue('Second');
  await keyboard.press('Escape');
  await app.button('Keep editing').click();
  await expect(app.input('Name')).toBeFocused();
});

test('a rule that rewrites a field as it is typed keeps the caret and the spaces', async ({ app }) => {
  app.writeExtension(
    'capitals.js',
    `import { AbstractEditorExtension, dataContext } from 'fieldstone';
    @dataContext('Rural Agriculture', 'Garden') class Capitals extends AbstractEditorExtension {
      postInit() { const name = this.widget('name'); name.setHint('In capitals'); name.onChange(() => name.setValue(name.text.toUpperCase())); }
    }`,
  );
  await app.newRecord('Rural Agriculture', 'Garden');
  await expect(app.field('name')).toContainText('In capitals');
  for (const [typed, shown] of [
    ['mary ', 'MARY '],
    ['ann', 'MARY ANN'],
    ['d', 'DMARY ANN'],
    ['r ', 'DR MARY ANN'],
  ]) {
    if (typed === 'd') await app.page.keyboard.press('Home');
    await app.page.keyboard.insertText(typed);
    await expect(app.input('Name')).toHaveValue(shown);
  }
});
