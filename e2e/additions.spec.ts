import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isSigned, Receiver } from '../src-main/webhooks/testing/receiver';
import { expect, test } from './support/app';

const FAULTY = `import { addCommand, addHomeCard } from 'fieldstone';
const profile = 'Rural Agriculture';
addHomeCard({ profile, key: 'broken', label: 'Broken', show() { throw new Error('No luck'); } });
addHomeCard({ profile, key: 'ask', label: 'Ask', show: () => [
  { type: 'text', level: 'info', text: '<b>Not bold</b>' }, { type: 'button', runs: 'greet' }] });
addCommand({ profile, key: 'greet', label: 'Greet a farmer', listed: false,
  fields: [{ key: 'who', type: 'link', entity: 'Farmer', label: 'Farmer', required: true },
    { key: 'tone', type: 'choice', label: 'Tone', options: ['Warm', 'Brief'], visibleIf: "\${who} != ''" }],
  run: ({ values, user }) => [{ type: 'table', columns: ['Who', 'Tone', 'From'], rows: [[{ entity: 'Farmer', id: values.who }, values.tone, user.name]] }] });`;

/** A toast that begins to fade under the check has little contrast. */
async function expectAccessible(app) {
  await app.page.getByRole('button', { name: 'Dismiss' }).evaluateAll((all) => all.forEach((each) => each.click()));
  await expect(app.button('Dismiss')).toHaveCount(0);
  await app.expectAccessible();
}

test('uses what extensions add: settings, cards, a tab, a command and an action @core', async ({ app }) => {
  const { page } = app;
  const dialog = page.getByRole('dialog');
  const card = (name) => page.getByRole('region', { name, exact: true });
  app.writeExtension('faulty.js', FAULTY);
  await app.goTo('Extensions');
  await expect(page.getByRole('row', { name: 'faulty.js' })).toContainText('Command: Greet a farmer');
  await app.tab('Settings');
  await app.fill({ 'Gardens to irrigate': '-1' });
  await app.button('Save').click();
  await expect(app.input('Gardens to irrigate')).toHaveAttribute('aria-invalid', 'true');
  await app.fill({ 'Gardens to irrigate': '47' });
  await page.keyboard.press('Enter');
  await expect(page.getByText('Saved “Irrigation”.')).toBeVisible();

  await app.openList('Rural Agriculture', 'Home');
  await expect(card('Irrigation')).toContainText('Target47');
  await expect(card('Broken')).toContainText('failed in faulty.js, line 3: Error: No luck');
  await expect(card('Ask')).toContainText('<b>Not bold</b>');
  await expectAccessible(app);
  await app.button('Greet a farmer').click();
  await expect(app.input('Farmer')).toBeFocused();
  await app.input('Farmer').click();
  await page.getByRole('option').first().click();
  await app.choose('Tone', 'Warm');
  await app.button('Run').click();
  await expect(dialog.getByRole('row').last()).toContainText('WarmSample Admin');
  await dialog.getByRole('link').click();
  await expect(app.button('Edit')).toBeVisible();

  await app.goTo('Garden');
  await app.rows.first().getByRole('gridcell').last().click();
  await app.fill({ Name: 'Half typed' });
  await app.tab('Harvests');
  await app.fill({ Kilograms: '321' });
  await page.keyboard.press('Enter');
  await expect(page.getByRole('cell', { name: '321', exact: true })).toBeVisible();
  await expectAccessible(app);
  await app.tab('Record');
  await expect(app.input('Name')).toHaveValue('Half typed');
  await app.save();

  await app.openList('Informal Settlement', 'Household');
  await expect(app.button('Commands')).toBeVisible();
  if (app.electron)
    await app.electron.evaluate(({ Menu }) => Menu.getApplicationMenu().getMenuItemById('commands').click());
  else await app.button('Commands').click();
  await page.getByRole('menuitem', { name: 'Raise rents…' }).click();
  await expect(app.input('Rise')).toHaveValue('5');
  await page.keyboard.press('Enter');
  await expect(dialog).toContainText(/\d records? changed/);
  await expectAccessible(app);
  await app.button('Done').click();

  await app.openList('Local Government', 'Parcel');
  for (const index of [0, 1]) await app.rows.nth(index).getByRole('checkbox').click();
  await app.button('Actions').click();
  await page.getByRole('menuitem', { name: 'Open a dispute…' }).click();
  await expect(app.input('What is disputed')).toBeFocused();
  await app.button('Run on 2 records').click();
  await expect(dialog).toContainText('This is required.');
  await app.fill({ 'What is disputed': 'The east fence' });
  await app.button('Run on 2 records').click();
  await expect(page.getByText('2 records changed.', { exact: true })).toBeVisible();
  await app.rows.first().getByRole('gridcell').last().click();
  await app.button('History').click();
  await expect(dialog).toContainText('by an extension');
  await page.keyboard.press('Escape');
});

test('registers a webhook, whose deliveries wait until its receiver is back @core', async ({ app }) => {
  const { page } = app;
  const receiver = await new Receiver().start();
  const row = page.getByRole('row', { name: receiver.url });
  try {
    await app.goTo('Extensions');
    await app.tab('Webhooks');
    await expect(page.getByText('No webhooks')).toBeVisible();
    await app.button('New webhook').click();
    await app.button('Add').click();
    await expect(page.getByRole('dialog')).toContainText('Give a whole address');
    await app.fill({ Address: receiver.url });
    await app.choose('Profile', 'Local Government');
    await expectAccessible(app);
    await app.button('Add').click();
    const secret = await page.getByRole('group', { name: 'Secret' }).textContent();
    await app.button('Done').click();
    await app.button('Send a test').click();
    await expect(page.getByText('The test arrived.')).toBeVisible();

    await receiver.stop();
    const file = join(app.home, 'inspections.json');
    const [parcel] = JSON.parse(app.cli('export', 'Local Government', 'Parcel', '-', '--format', 'json').stdout);
    const checks = [{ values: { question: 'Is it fenced?', passed: false, remark: 'No.' } }];
    writeFileSync(file, JSON.stringify([{ values: { parcel: parcel.id, date: '2024-05-06', checks } }]));
    expect(app.cli('import', 'Local Government', 'Inspection', file).status).toBe(0);
    await expect(row).toContainText('The receiver refused the connection.');
    await expect(row.getByRole('cell', { name: '4', exact: true })).toBeVisible();
    await expectAccessible(app);
    await row.getByRole('switch').click({ force: true });
    await expect(row).toContainText('Paused');
    await receiver.start();
    await row.getByRole('switch').click({ force: true });
    await expect(row).toContainText('Up to date');
    // The last two are the work of the example listener.
    expect(receiver.payloads.map(({ type, data }) => `${type} ${data.entity ?? ''}`)).toEqual([
      'webhook.test ',
      'record.created Check',
      'record.created Inspection',
      'record.changed Parcel',
      'comment.added Parcel',
    ]);
    expect(receiver.requests.every((request) => isSigned(request, secret))).toBe(true);
    await app.button('Deliveries').click();
    await expect(page.getByRole('dialog').getByText('Delivered')).toHaveCount(5);
  } finally {
    await receiver.stop();
  }
});
