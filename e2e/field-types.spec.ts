import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/app';

const entityWith = (fields, lookups = []) => ({
  key: 'T',
  label: 'Types',
  entities: [{ key: 'E', label: 'Entry', fields }],
  lookups,
});

test('every scalar is typed, saved, and read back', async ({ app }) => {
  const typed = {
    currency: ['1,234.5', 'KES 1,234.50'],
    percent: ['12.5', '12.5%'],
    time: ['2:30 pm', '14:30'],
    duration: ['1:30', '1 h 30 min'],
    email: ['a@example.org', 'a@example.org'],
    phone: ['+254 700 000 000', '+254 700 000 000'],
    url: ['https://example.org', 'https://example.org'],
    json: ['{ "a": 1 }', '{"a":1}'],
    combobox: ['Not suggested', 'Not suggested'],
    colour: ['#f80', '#ff8800'],
  };
  const settings = {
    currency: { currency: 'KES' },
    rich_text: { template: '<h2>Findings</h2><p></p>' },
    address: { coordinates: true },
  };
  const types = [...Object.keys(typed), 'secret', 'tags', 'date_range', 'address', 'rich_text'];
  app.importProfile(entityWith(types.map((type) => ({ key: type, type, label: type, ...settings[type] }))));
  await app.newRecord('Types', 'Entry');
  for (const [type, [text]] of Object.entries(typed)) await app.input(type).fill(text);
  await app.field('secret').locator('input').fill('hunter2');
  await app.field('tags').locator('input:visible').pressSequentially('wet\nsteep');
  await app.fill({
    'date_range, first day': '2020-01-01',
    'date_range, last day': '2020-02-01',
    'address, town': 'Kivumo',
    'address, latitude': '-1.29',
    'address, longitude': '36.8',
  });
  await app.button('Start from the template').click();
  await expect(app.input('rich_text')).toBeFocused();
  await app.page.keyboard.type('<img src=x> is text');
  await app.save();

  await app.openRecord('KES');
  await app.button('Read view').click();
  await expect(app.button('Edit')).toBeVisible();
  const shown = {
    ...typed,
    secret: ['', '••••••'],
    tags: ['', 'wet, steep'],
    date_range: ['', '2020-01-01 – 2020-02-01'],
    address: ['', 'Kivumo (-1.29, 36.8)'],
    rich_text: ['', 'Findings<img src=x> is text'],
  };
  for (const [type, [, text]] of Object.entries(shown)) await expect(app.field(type)).toHaveText(type + text);
  await expect(app.field('rich_text').getByRole('heading')).toHaveText('Findings');
});

test('a lookup of 50,000 options is searched as the user types', async ({ app }) => {
  const options = Array.from({ length: 50_000 }, (_, index) => ({
    code: `V${index}`,
    label: `Village Émeraude ${index}`,
  }));
  app.importProfile(
    entityWith(
      [{ key: 'village', type: 'choice', label: 'Village', lookup: 'all' }],
      [{ key: 'all', label: 'All', options }],
    ),
  );
  await app.newRecord('Types', 'Entry');
  await app.input('Village').pressSequentially('emer 4999');
  await expect(app.page.getByRole('option')).toHaveCount(15);
  await app.page.keyboard.type('9\n');
  await app.save();
  await expect(app.rows).toHaveText([/Village Émeraude 49999/]);
});

test(
  'a parcel gets its code from its ward, and its rules from expressions, across tabs',
  { tag: '@core' },
  async ({ app }) => {
    await app.newRecord('Local Government', 'Parcel');
    await expect(app.field('code')).toContainText('Fill in Ward first.');
    await expect(app.input('Ward')).toBeFocused();
    await app.page.keyboard.type('lakes\n');
    await expect(app.input('Parcel code')).toHaveAttribute('placeholder', 'KIV/S/LAK/004');
    await app.choose('Land use', 'Commercial');
    await app.expectOptions('Class of use', ['Shop', 'Hotel']);
    await app.tab('Evidence');
    await app.page.getByRole('radio', { name: 'Yes' }).click();
    await app.input('New comment').fill('Seen on site.');
    await app.tab('Rates');
    await app.fill({ 'Rateable value': '1005' });
    await expect(app.input('Rates due each year')).toHaveValue('15.08');
    await app.button('Save').click();
    await expect(app.input('What is disputed')).toBeFocused();
    await app.page.keyboard.type('The fence');
    await app.button('Save and new').click();
    await expect(app.input('Parcel code')).toHaveAttribute('placeholder', 'KIV/S/LAK/005');
    await app.button('Cancel').click();
    await app.openRecord('KIV/S/LAK/004');
    await app.tab('Evidence');
    await expect(app.field('comments')).toContainText(/\d\d:\d\dSeen on site\./);
  },
);

test('photos and documents are attached, shown, and saved as copies', { tag: '@core' }, async ({ app }) => {
  const { page } = app;
  await app.openList('Local Government', 'Person');
  await app.openRecord('Agnes');
  const script = {
    name: 'deed.html',
    mimeType: 'text/html',
    buffer: Buffer.from('<script>document.title = "ran"</script>'),
  };
  await app.field('photo').locator('input[type=file]').setInputFiles(script);
  await expect(page.getByText('deed.html is not a picture')).toBeVisible();
  await app.field('photo').getByRole('button', { name: 'Take a photo' }).click();
  await app.button('Take it').click();
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await app.field('documents').locator('input[type=file]').setInputFiles(script);
  await app.input('Type of deed.html').selectOption('Sale agreement');
  await app.save();

  await app.openRecord('Agnes');
  await expect
    .poll(() =>
      app
        .field('photo')
        .locator('img')
        .evaluate((image: HTMLImageElement) => image.naturalWidth),
    )
    .toBe(320);
  const link = page.getByRole('link', { name: 'deed.html' });
  const type = await link.evaluate(async (anchor: HTMLAnchorElement) =>
    (await fetch(anchor.href)).headers.get('content-type'),
  );
  expect(type).toBe('application/octet-stream');
  const copy = join(app.home, 'copy');
  await app.electron?.evaluate(
    ({ session }, path) =>
      void session.fromPartition('page').once('will-download', (_event, item) => item.setSavePath(path)),
    copy,
  );
  const download = app.electron ? undefined : page.waitForEvent('download');
  await link.click();
  await (await download)?.saveAs(copy);
  await expect(() => expect(readFileSync(copy)).toEqual(script.buffer)).toPass();
});

test('a household is entered page by page, with its members and a signature', async ({ app }) => {
  const { page } = app;
  await app.newRecord('Informal Settlement', 'Household');
  await app.fill({ 'Household number': 'HH-900', 'Head of household': 'Sample Head' });
  await app.button('Next').click();
  for (const row of ['Ada\t\t17\t10', 'Bo\t\t40\t20.5']) {
    await app.button('Add Member').click();
    await expect(app.input('Name').last()).toBeFocused();
    await expect(app.input('Name').last()).toHaveValue('');
    for (const text of row.split('\t')) {
      await page.keyboard.type(text);
      await page.keyboard.press('Tab');
    }
  }
  await expect(app.input('Income of all members')).toHaveValue('30.50');
  await expect(page.getByRole('group', { name: 'Member 1' })).toContainText('List adults here.');
  await app.button('Remove row 2').click();
  await expect(app.input('Income of all members')).toHaveValue('10.00');
  await app.button('Put the removed row back').click();
  await expect(app.input('Name').nth(1)).toHaveValue('Bo');
  await app.input('Age').first().fill('18');
  // Next moves up when the message goes.
  await expect(page.getByText('List adults here.')).toHaveCount(0);

  await app.button('Next').click();
  await expect(page.getByRole('note')).toContainText('The answers of Sample Head');
  await page.getByRole('img', { name: 'Sign here' }).click();
  await app.save();
  await page.getByRole('searchbox').fill('bo sample');
  await expect(app.rows).toHaveCount(1);
  await app.openRecord('HH-900');
  await app.tab('Consent');
  await expect(app.field('signature')).toContainText(/Signed before .*, \d{4}-/);
});

test('a checklist preloads a grid of grouped checks', async ({ app }) => {
  await app.newRecord('Local Government', 'Inspection');
  await expect(app.input('Parcel')).toBeFocused();
  await app.page.keyboard.type('LAK/002');
  await app.page.keyboard.press('Tab');
  await app.choose('Checklist', 'Occupancy inspection');
  await expect(app.field('checks').getByRole('rowheader')).toHaveText(['Boundary', 'Building', 'Drainage']);
  await app.page.getByRole('radio', { name: 'No' }).nth(2).click();
  await expect(app.input('Checks failed')).toHaveValue('1');
  await app.input('Inspector').click();
  await app.page.getByRole('option').first().click();
  await app.button(/^Sign off as/).click();
  await app.button('Save').click();
  await expect(app.input('Remark').nth(2)).toBeFocused();
  await app.page.keyboard.type('No permit');
  await app.save();
  await expect(app.rows.first()).toContainText(/INS-\d{4}-00\dKIV\/S\/LAK\/002/);
});

test('a link is narrowed, prefills, creates its target in place, and shows on that target', async ({ app }) => {
  const { page } = app;
  await app.newRecord('Informal Settlement', 'Household');
  await app.input('Village').pressSequentially('quarry\n');
  await app.expectOptions('Structure', ['B-05', 'B-04', 'B-03', 'B-02', 'B-01', 'New Structure…']);

  await app.newRecord('Rural Agriculture', 'Garden');
  await app.fill({ Name: 'Linked plot', Farmer: 'Newcomer' });
  await page.getByRole('option', { name: 'New Farmer…' }).click();
  await expect(app.input('First name')).toHaveValue('Newcomer');
  await app.fill({ 'Last name': 'Sample', 'Telephone number': '0700 000 001' });
  await page.keyboard.press('Control+s');
  await expect(app.input('Farmer')).toHaveValue('Newcomer Sample');
  await expect(app.input('Number to call')).toHaveValue('0700 000 001');
  await app.save();

  await app.goTo('Farmer');
  await app.button('Newcomer Sample').click();
  await expect(page.getByRole('region', { name: 'Linked from' })).toContainText('Linked plot');
  await app.button('Delete').click();
  await expect(page.getByRole('dialog')).toContainText('Garden, as Farmer (1)Linked plot');
  await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
  await expect(app.button('Undo')).toBeVisible();
  await app.goTo('Garden');
  await expect(app.rows.first()).toContainText('Linked plot');
  await expect(app.rows.first()).not.toContainText('Newcomer');
});
