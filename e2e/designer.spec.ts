import { expect, test } from './support/app';

function designerOf(app) {
  const { page } = app;
  const settings = page.getByRole('region', { name: 'Settings' });
  const dialog = page.getByRole('dialog');
  return {
    settings,
    dialog,
    preview: page.getByRole('region', { name: 'Preview' }),
    fields: page.getByRole('list', { name: 'Fields' }).getByRole('listitem'),
    setting: (name) => settings.getByLabel(name, { exact: true }),
    confirm: (name) => dialog.getByRole('button', { name }).click(),
    pick: (list, name) =>
      page
        .getByRole('list', { name: list })
        .getByRole('button', { name: new RegExp(`^${name}`) })
        .click(),
    async open(profile, entity) {
      await app.openList(profile, entity);
      await page.getByRole('link', { name: 'Design' }).click();
      await this.pick('Entities', entity);
    },
    async add(noun, label, type = undefined) {
      await app.button(`Add ${noun}`).click();
      await dialog.getByLabel('Label').fill(label);
      if (type) await dialog.getByLabel('Type').selectOption(type);
      await this.confirm('Add');
      await expect(dialog).toHaveCount(0);
    },
    async publish() {
      await app.button('Publish…').click();
      await this.confirm('Publish');
      await expect(page.getByText('As published.')).toBeVisible();
    },
  };
}

test.describe('in an empty workspace', () => {
  test.use({ samples: false });

  test('a profile is designed with no JSON, previewed, published and filled in', { tag: '@core' }, async ({ app }) => {
    test.slow();
    const designer = designerOf(app);
    const { setting, preview } = designer;
    await app.button('New profile').click();
    await app.fill({ 'Profile name': 'Wells' });
    await app.button('Create').click();
    await app.tab('Lookups');
    await designer.add('lookup', 'Pumps');
    await app.button('Paste from a spreadsheet').click();
    await app.input('Rows').fill('H\tHand\r\nS\tSolar\r\n');
    await designer.confirm('Add');

    await app.tab('Entities');
    await designer.add('entity', 'Well');
    await designer.add('field', 'Cost Centre Code', 'Generated code');
    await expect(designer.settings).toContainText('Key: cost_centre_code');
    await designer.add('field', 'Pump', 'One choice');
    await expect(app.button('1 mistake')).toBeVisible();
    await setting('Lookup').selectOption('Pumps');
    await designer.add('field', 'Watts', 'Whole number');
    await setting('Minimum').fill('1');
    await setting('Visible if').pressSequentially('${pu');
    await app.page.getByRole('option', { name: 'Pump' }).click();
    await setting('Visible if').pressSequentially(' = ');
    await expect(designer.settings).toContainText('At character');
    await setting('Visible if').pressSequentially("'S'");
    await expect(setting('Visible if')).toHaveValue("${pump} = 'S'");
    await expect(preview.getByLabel('Cost Centre Code')).toHaveAttribute('placeholder', '001');
    await expect(app.button(/mistake/)).toHaveCount(0);

    await designer.publish();
    await app.newRecord('Wells', 'Well');
    await expect(app.input('Watts')).toBeHidden();
    await app.choose('Pump', 'Solar');
    await app.fill({ Watts: '90' });
    await app.save();
    await expect(app.rows).toHaveText([/001Solar90/]);
  });
});

test('fields are reordered by drag and by key, copied and undone, beside the real form', async ({ app }) => {
  const { page } = app;
  const designer = designerOf(app);
  await designer.open('Rural Agriculture', 'House');
  await designer.preview.getByRole('combobox', { name: 'Roof type' }).pressSequentially('bit\n');
  await designer.preview.getByRole('combobox', { name: 'Roof material' }).click();
  await expect(page.getByRole('listbox').getByRole('option')).toHaveText(['Fibreglass', 'Cellulose']);

  await app.button('Move Owner').press('Alt+ArrowUp');
  await expect(designer.fields.first()).toContainText('Owner');
  await app.button('Move Rooms').hover();
  await page.mouse.down();
  const top = await designer.fields.first().boundingBox();
  await page.mouse.move(top.x + 10, top.y + 5, { steps: 12 });
  await page.mouse.up();
  await expect(designer.preview.locator('[data-field]').first()).toContainText('Rooms');
  await designer.pick('Fields', 'Rooms');
  await app.button('Copy').click();
  await expect(designer.fields.nth(1)).toContainText('Rooms copy');
  await app.button('Undo').click();
  await app.button('Undo').click();
  await expect(designer.preview.locator('[data-field]').first()).toContainText('Owner');

  await page.reload();
  await designer.pick('Entities', 'House');
  await expect(designer.fields.first()).toContainText('Owner');
  await app.button('Discard the draft').click();
  await designer.confirm('Discard');
  await expect(page.getByText('As published.')).toBeVisible();
});

test('publishing shows what a change does to the records, and a version is restored', async ({ app }) => {
  const designer = designerOf(app);
  await designer.open('Rural Agriculture', 'House');
  await designer.pick('Fields', 'Year built');
  await designer.setting('Type').selectOption('Text');
  await designer.pick('Fields', 'Roof material');
  await designer.setting('Unique').click();
  await app.button('Publish…').click();
  await expect(designer.dialog).toContainText('8 records hold a value here.');
  await expect(designer.dialog).toContainText('8 values convert exactly');
  await expect(designer.dialog).toContainText('4 records would now fail.');
  await designer.confirm('Publish');

  await expect(app.page.getByText('As published.')).toBeVisible();
  await app.button('Versions').click();
  await expect(designer.dialog).toContainText('House › Roof material changes: unique.');
  await app.button('Restore it').click();
  await designer.publish();
  await expect(designer.setting('Unique')).not.toBeChecked();
});

test('a removal names what depends on it, and a purge asks with the count', async ({ app }) => {
  const designer = designerOf(app);
  await designer.open('Rural Agriculture', 'House');
  await designer.pick('Fields', 'Rooms');
  await app.button('Remove').click();
  await expect(designer.dialog).toContainText('Expression: House › Floor area');
  await designer.confirm('Cancel');
  await designer.pick('Fields', 'Roof type');
  await app.button('Remove').click();
  await expect(designer.dialog).toContainText('Extension: example-6-roof-materials.ts');
  await designer.confirm('Remove');
  await designer.publish();
  await app.button('Purge').click();
  await designer.confirm('Erase from 8 records');
  await expect(designer.fields.filter({ hasText: 'Roof type' })).toHaveCount(0);
});

test('a group is attached, a label is translated, and every tab passes axe', async ({ app }) => {
  const designer = designerOf(app);
  await designer.open('Rural Agriculture', 'House');
  await app.tab('Field groups');
  await designer.add('field group', 'Visit');
  await designer.add('field', 'Visited on', 'Date');
  await app.tab('Diagram');
  await app.expectAccessible();
  await app.page.getByRole('region', { name: 'Diagram' }).getByRole('button', { name: 'Garden', exact: true }).click();
  await app.button('Attach a field group').click();
  await app.page.getByRole('menuitem', { name: 'Visit' }).click();
  await expect(designer.preview).toContainText('Visited on');
  await designer.pick('Fields', 'Farmer');
  await app.expectAccessible();
  await app.tab('Lookups');
  await app.expectAccessible();
  await app.tab('Translations');
  await app.input('Language tag').fill('sw');
  await app.button('Add Kiswahili').click();
  await app.page.getByLabel('Find a text').fill('visit');
  await app.input('Visit › Visited on in Kiswahili').fill('Tarehe');
  await designer.publish();
  await app.goTo('Settings');
  await app.choose('Language of the forms', 'Kiswahili');
  await app.newRecord('Rural Agriculture', 'Garden');
  await expect(app.input('Tarehe')).toBeVisible();
});

test('a half-typed setting shows as a mistake under it', async ({ app }) => {
  const designer = designerOf(app);
  await designer.open('Rural Agriculture', 'Harvest');
  await designer.add('field', 'Fee', 'Currency');
  await designer.setting('Currency').pressSequentially('E');
  await expect(designer.settings.getByText('Give an ISO 4217 code')).toBeVisible();
  await designer.setting('Currency').pressSequentially('UR');
  await expect(designer.preview.getByLabel('Fee')).toBeVisible();
});
