import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/app';

const region = (app, name) => app.page.getByRole('region', { name, exact: true });
const rowsOf = (app, name) => region(app, name).locator('tbody tr');

async function pick(app, label, text) {
  await app.input(label).fill(text);
  await app.page.getByRole('option', { name: text }).first().click();
}

test('a parcel gets joint holders, and one of them passes a part on', async ({ app }) => {
  const { page } = app;
  await app.openList('Local Government', 'Parcel');
  await app.goTo('Tenure');
  await app.button('Record tenure').click();
  await pick(app, 'Parcel', 'KIV/S/LAK/002');
  await app.choose('Tenure type', 'Ownership');
  await app.fill({ 'Valid from': '2015-01-01' });
  await pick(app, 'Holder 1', 'Mercy Chebet');
  await app.button('Add a holder').click();
  await pick(app, 'Holder 2', 'Halima Abdi');
  await app.button('Add a holder').click();
  await page.getByLabel('Kind of holder 3').selectOption('Organisation');
  await app.input('Holder 3').fill('Lake Trust');
  await page.getByRole('option', { name: 'New Organisation…' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Save' }).click();
  await expect(app.input('Holder 3')).toHaveValue('Lake Trust');
  await expect(app.input('Share of holder 1')).toHaveValue('33.34');

  // Leaving keeps it all as a draft.
  await app.goTo('Person');
  await app.goTo('Tenure');
  await app.button('Continue').click();
  await expect(app.input('Holder 2')).toHaveValue('Halima Abdi');
  await app.fill({ 'Share of holder 3': '40' });
  await app.button('Save').click();
  await expect(region(app, 'Who holds it').getByRole('alert')).toContainText('would come to 106.67%');
  await expect(app.input('Share of holder 3')).toBeFocused();
  await app.expectAccessible();
  await app.button('Split evenly').click();
  await page.keyboard.press('Control+s');
  await expect(rowsOf(app, 'Holders')).toHaveText([/Mercy.*33.34%/, /Halima.*33.33%/, /Lake Trust.*33.33%/]);

  await app.button('Transfer: Mercy Chebet, Ownership').click();
  await app.fill({ 'Day of the transfer': '2020-06-01', 'Share of holder 1': '10' });
  await pick(app, 'Holder 1', 'Yusuf Omar');
  await expect(page.getByText('Mercy Chebet keeps 23.34%')).toBeVisible();
  await app.button('Save').click();
  await expect(rowsOf(app, 'Holders')).toHaveText([/Halima/, /Lake Trust/, /Yusuf.*10%/, /Mercy.*23.34%/]);
  await expect(region(app, 'Chain of title')).toContainText(
    'Mercy Chebet transferred 10% to Yusuf Omar, and kept 23.34%.',
  );
  await app.fill({ 'On the day': '2020-05-31' });
  await expect(rowsOf(app, 'Holders')).toHaveText([/Mercy.*33.34%.*2020-05-31/, /Halima/, /Lake Trust/]);
  await app.expectAccessibleInBothSchemes();
  await app.button('Add holders').click();
  await app.choose('Tenure type', 'Ownership');
  await expect(page.getByText('Nothing is free in this period.')).toBeVisible();
  await app.button('Back to Tenure').click();

  await rowsOf(app, 'Holders').getByRole('link', { name: 'Mercy Chebet', exact: true }).click();
  await expect(rowsOf(app, 'Holdings')).toHaveText([/LAK\/002.*23.34%/]);
  await expect(rowsOf(app, 'Past holdings')).toHaveText([/LAK\/002.*33.34%/]);

  // A spreadsheet meets the same rules, row by row.
  const file = join(app.home, 'leases.csv');
  const rows = ['Yusuf Omar,KIV/S/LAK/002,Leasehold,60%', 'Agnes Wambui,KIV/S/LAK/002,Leasehold,41'];
  writeFileSync(file, ['Person,Parcel,Tenure type,Share', ...rows].join('\n'));
  const { stdout } = app.cli('import', 'Local Government', 'Tenure relationship', file, '--skip-invalid', '--json');
  expect(JSON.parse(stdout)).toMatchObject({ created: 1, problems: [{ row: 3, field: 'tenure_share' }] });
});

test('the designer turns tenure on and off, and no relationship is lost', async ({ app }) => {
  const { page } = app;
  const named = (key) => ({
    key,
    label: key,
    title: '${name}',
    fields: [{ key: 'name', type: 'text', label: 'Name' }],
  });
  app.importProfile({ key: 'Village', label: 'Village', entities: [named('Family'), named('Plot')] });
  await page.reload();
  await app.openList('Village', 'Plot');
  const item = page.getByRole('navigation').getByRole('link', { name: 'Tenure', exact: true });
  const toggle = async () => {
    await page.getByRole('link', { name: 'Design' }).click();
    await app.tab('Profile');
    await page.getByRole('switch', { name: 'This profile is about land' }).click();
  };
  const publish = async (change) => {
    await app.button(/^Publish/).click();
    await expect(page.getByRole('dialog')).toContainText(change);
    await page
      .getByRole('dialog')
      .getByRole('button', { name: /^Publish/ })
      .click();
    await expect(page.getByRole('dialog')).toHaveCount(0);
  };
  await expect(item).toHaveCount(0);
  await toggle();
  for (const [label, entity] of Object.entries({ Parties: 'Family', 'Spatial units': 'Plot' })) {
    await app.input(label).click();
    await page.getByRole('listbox', { name: label }).getByText(entity).click();
    await page.keyboard.press('Escape');
  }
  await app.expectAccessible();
  await publish('Tenure is turned on.');

  await item.click();
  await app.button('Record tenure').click();
  for (const [label, entity] of Object.entries({ Plot: 'Plot', 'Holder 1': 'Family' })) {
    await app.input(label).fill(`First ${entity}`);
    await page.getByRole('option', { name: `New ${entity}…` }).click();
    await page.getByRole('dialog').getByRole('button', { name: 'Save' }).click();
    await expect(page.getByRole('dialog')).toHaveCount(0);
  }
  await app.choose('Tenure type', 'Leasehold');
  const deed = { name: 'deed.txt', mimeType: 'text/plain', buffer: Buffer.from('A lease') };
  await app.field('supporting_documents').locator('input[type="file"]').setInputFiles(deed);
  await app.button('Save').click();
  await expect(rowsOf(app, 'Holders')).toHaveText([/First Family.*Leasehold.*100%.*1 file/]);

  await toggle();
  await publish('Tenure is turned off.');
  await expect(item).toHaveCount(0);
  await toggle();
  await publish('Tenure is turned on.');
  await item.click();
  await expect(region(app, 'Register of tenure')).toContainText('First Family');
});
