import { expect, test } from './support/app';

test('1: income has a $ prefix', async ({ app }) => {
  await app.newRecord('Local Government', 'Person');
  await expect(app.field('income').getByText('$', { exact: true })).toBeVisible();
});

test('2: compensation follows the number of children, and cannot be typed', { tag: '@core' }, async ({ app }) => {
  await app.newRecord('Informal Settlement', 'Household');
  await app.fill({ 'Household number': 'HH-900', 'Head of household': 'Sample Head', 'Number of children': '3' });
  await expect(app.input('Compensation')).toHaveValue(/^1,?500/);
  await expect(app.input('Compensation')).not.toBeEditable();
  await app.save();
  await app.openRecord('HH-900');
  await expect(app.input('Compensation')).toHaveValue(/^1,?500/);
});

test('3: a fourth priority is unticked again, with a warning', async ({ app }) => {
  await app.newRecord('Rural Agriculture', 'Farmer');
  const box = (name) => app.page.getByRole('checkbox', { name });
  for (const name of ['Training', 'Credit', 'Storage', 'Fertiliser']) await box(name).click();
  await expect(app.notifications.locator('[data-level=warning]')).toContainText('at most 3 priorities');
  await expect(box('Fertiliser')).not.toBeChecked();
  await expect(app.field('priorities').getByRole('checkbox', { checked: true })).toHaveCount(3);
});

test('4: an invalid telephone number blocks the save', { tag: '@core' }, async ({ app }) => {
  await app.newRecord('Local Government', 'Person');
  await app.fill({ 'First name': 'Sample', 'Last name': 'Caller', 'Telephone number': 'call me' });
  await app.button('Save').click();
  await expect(app.notifications).toContainText('The telephone number is not valid.');
  await app.fill({ 'Telephone number': '+254 700 000 111' });
  await app.save();
  await expect(app.rows.first()).toContainText('Caller');
});

test("5: the spouse's name shows only for Married, beside 1 and 4 on the same form", async ({ app }) => {
  await app.newRecord('Local Government', 'Person');
  const spouse = app.input('Spouse’s name');
  await expect(spouse).toBeHidden();
  await app.choose('Marital status', 'Married');
  await spouse.fill('Sample Spouse');
  await app.choose('Marital status', 'Single');
  await expect(spouse).toBeHidden();
  await app.choose('Marital status', 'Married');
  await expect(spouse).toHaveValue('');
  await expect(app.field('income')).toContainText('$');
  await app.fill({ 'Telephone number': '1' });
  await app.button('Save').click();
  await expect(app.notifications).toContainText('telephone number');
});

test('6: the roof type filters the materials, and a saved pair reopens', { tag: '@core' }, async ({ app }) => {
  await app.newRecord('Rural Agriculture', 'House');
  await app.fill({ 'House number': 'H-99' });
  await app.choose('Roof type', 'Metal');
  await app.expectOptions('Roof material', ['Tin', 'Copper', 'Zinc', 'Aluminium', 'Steel']);
  await app.choose('Roof material', 'Zinc');
  await app.choose('Roof type', 'Bituminous');
  await expect(app.input('Roof material')).toHaveValue('');
  await app.choose('Roof material', 'Cellulose');
  await app.save();
  await app.openRecord('H-99');
  await expect(app.input('Roof material')).toHaveValue('Cellulose');
  await app.expectOptions('Roof material', ['Fibreglass', 'Cellulose']);
});
