import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { App, expect, test as base } from './support/app';
import { startServer } from './support/rest-server';

const PASSPHRASE = 'sample words for a test';

const FIELDS = [
  { key: 'name', type: 'text', label: 'Name' },
  { key: 'holder', type: 'text', label: 'Holder' },
  { key: 'bounds', type: 'geometry', label: 'Boundary', shape: 'polygon', srid: 4326, overlap: 'warn' },
];

const square = (x) => `"POLYGON ((${x} 0, ${x + 0.001} 0, ${x + 0.001} 0.001, ${x} 0.001, ${x} 0))"`;

const test = base.extend<{ laptop: App }>({
  laptop: async ({ browser }, use, { project }) => {
    // Both apps are on one host, and would otherwise share their cookies.
    const context = await browser.newContext();
    const app = new App(project.name === 'electron' ? null : () => context.newPage());
    await use(app);
    await app.stop();
    await context.close();
    rmSync(app.home, { recursive: true, force: true, maxRetries: 5 });
    expect(app.pageErrors).toEqual([]);
  },
});

const dialogOf = (app) => app.page.getByRole('dialog');

/** Adds plots, and changes those whose names are there already. */
function enterPlots(app, ...rows) {
  const path = join(app.home, 'plots.csv');
  writeFileSync(path, ['name,holder,bounds', ...rows].join('\n'));
  expect(app.cli('import', 'Plots', 'Plot', path, '--match', 'name').status).toBe(0);
}

async function saveWith(app, button, name) {
  const path = join(app.home, name);
  const saved = app.electron
    ? app.electron.evaluate(
        ({ session }, chosen) =>
          new Promise((resolve) =>
            session.fromPartition('page').once('will-download', (_event, item) => {
              item.setSavePath(chosen);
              item.once('done', resolve);
            }),
          ),
        path,
      )
    : app.page.waitForEvent('download').then((download) => download.saveAs(path));
  await Promise.all([saved, app.button(button).click()]);
  await app.button('Done').click();
  return path;
}

test.use({ samples: false });

test('two laptops keep one registry', { tag: '@core' }, async ({ closedApp: office, laptop }) => {
  test.slow();
  office.cli('init');
  office.importProfile({
    key: 'Plots',
    label: 'Plots',
    entities: [{ key: 'Plot', label: 'Plot', title: '${name}', fields: FIELDS }],
  });
  enterPlots(office, `P1,Amina,${square(30)}`, `P2,Baraka,${square(30.01)}`);
  await Promise.all([office.start(), laptop.start({ enters: false })]);

  const invitation = await test.step('an administrator invites', async () => {
    await office.goTo('Sync');
    await office.button('Rename this device').click();
    await office.fill({ Name: 'Office' });
    await office.page.keyboard.press('Enter');
    await expect(office.page.getByRole('heading', { name: 'This device is Office' })).toBeVisible();
    await office.button('Invite a device…').click();
    await office.fill({ 'Name of the device': 'Field laptop' });
    await office.page.getByLabel('Passphrase', { exact: true }).fill(PASSPHRASE);
    await office.button('Save the invitation').click();
    await expect(dialogOf(office)).toContainText('The two passphrases differ.');
    await office.page.getByLabel('The passphrase once more').fill(PASSPHRASE);
    const path = await saveWith(office, 'Save the invitation', 'laptop.fsinvite');
    await expect(office.page.getByRole('row', { name: 'Field laptop' })).toContainText('Invited');
    await office.expectAccessible();
    return path;
  });

  await test.step('the other laptop joins', async () => {
    await laptop.button('Join a registry').click();
    await dialogOf(laptop).locator('input[type=file]').setInputFiles(invitation);
    const passphrase = laptop.page.getByLabel('Passphrase', { exact: true });
    await passphrase.fill('not the passphrase');
    await laptop.button('Join').click();
    await expect(dialogOf(laptop)).toContainText('That is not the passphrase of laptop.fsinvite.');
    await laptop.expectAccessible();
    await passphrase.fill(PASSPHRASE);
    await laptop.button('Join').click();
    await expect(dialogOf(laptop)).toContainText('It is now the device “Field laptop”, with 2 records');
    await laptop.button('Go on to sign in').click();
    await expect(laptop.button('Sign in')).toBeVisible();
    await laptop.enter();
  });

  await test.step('both work, and a file goes to the office', async () => {
    enterPlots(office, `P1,Amina Yusuf,${square(30)}`, `P3,Chege,${square(30.02)}`);
    enterPlots(
      laptop,
      `P1,Amina Juma,${square(30)}`,
      `P2,Baraka Otieno,${square(30.01)}`,
      `P4,Dalia,${square(30.0205)}`,
    );
    await office.goTo('Plot');
    await office.openRecord('P2');
    await office.button('Delete').click();
    await dialogOf(office)
      .getByRole('button', { name: /^Delete/ })
      .click();

    await laptop.goTo('Sync');
    await laptop.button('Save a file for Office').click();
    const file = await saveWith(laptop, 'Save the file', 'changes.fssync');
    await expect(laptop.page.getByRole('row', { name: 'Office' })).toContainText('in a file for it');

    await office.goTo('Sync');
    await office.page.locator('input[type=file]').setInputFiles([invitation, file]);
    await expect(dialogOf(office)).toContainText('laptop.fsinvite is an invitation.');
    await expect(dialogOf(office)).toContainText('Received 1 new record and 2 changed records from Field laptop.');
    await office.page.getByRole('link', { name: 'See the conflicts' }).click();
  });

  await test.step('the conflicts are resolved, and the overlap accepted', async () => {
    const { page } = office;
    await expect(page.getByRole('navigation').getByRole('link', { name: 'Sync' })).toContainText('2 conflicts');
    await page.getByRole('button', { name: 'Plot: P2' }).click();
    await expect(page.getByRole('region', { name: 'From Field laptop' })).toContainText('HolderBarakaBaraka Otieno');
    await office.expectAccessible();
    await page.keyboard.press('1');
    await expect(page.getByRole('region', { name: 'From Office' })).toContainText('Amina Yusuf');

    await page.getByRole('link', { name: 'Open the record' }).click();
    await office.field('holder').getByRole('button', { name: 'Compare' }).click();
    await page.getByRole('region', { name: 'From Field laptop' }).getByRole('button', { name: 'Keep this' }).click();
    await expect(office.field('holder')).toHaveText('HolderAmina Juma');
    await office.button('History').click();
    await expect(dialogOf(office)).toContainText('by import, on Field laptop');
    await page.keyboard.press('Escape');

    await office.goTo('Review');
    await expect(office.button('Accept')).toHaveCount(2);
    await page.getByRole('row', { name: 'This overlaps “P4”' }).getByRole('button', { name: 'Accept' }).click();
    await expect(office.button('Accept')).toHaveCount(0);
  });

  await test.step('the laptop syncs with the office’s server', async () => {
    await office.stop();
    const server = await startServer(office.env);
    try {
      await laptop.fill({ Address: server.address.replace('http://', '') });
      await laptop.button('Sync now').click();
      await expect(dialogOf(laptop)).toContainText(/The sync is done.*Received 1 new record/);
      await expect(dialogOf(laptop)).not.toContainText(/conflict|Review/);
    } finally {
      await server.stop();
    }
    await laptop.button('Done').click();
    await laptop.page.reload();
    await expect(laptop.input('Address')).toHaveValue(server.address);
    await expect(laptop.page.getByRole('row', { name: 'Office' })).toContainText('Nothing');
    await laptop.goTo('Plot');
    await expect(laptop.rows).toHaveCount(4);
    await expect(laptop.rows.filter({ hasText: 'P1' })).toContainText('Amina Juma');
  });
});
