import { type App, expect, test } from './support/app';
import { missedByTab } from './support/keyboard';

/** Goes about by keys alone, and checks each place once `sign`, a text that it loads last, is there. */
function tourOf(app: App) {
  const { page } = app;
  const check = (sign: string, part = 'main') =>
    test.step(sign, async () => {
      await expect(page.locator(part)).toContainText(sign, { timeout: 60_000 });
      await expect(page.getByRole('status', { name: 'Loading' })).toHaveCount(0);
      await app.expectAccessibleInBothSchemes(part);
      expect(await missedByTab(page, part)).toEqual([]);
    });
  const press = (role, name, within = page.getByRole('main')) =>
    within.getByRole(role, { name }).first().press('Enter');
  return {
    check,
    press,
    async screen(name: string, sign: string) {
      await press('link', new RegExp(`^${name}( \\d+)?$`), page.getByRole('navigation'));
      await expect(page.getByRole('heading', { level: 1 })).toContainText(name);
      await check(sign);
    },
    async tab(name: string, sign: string) {
      await press('tab', name);
      await check(sign);
    },
    async dialog(button: string, sign: string) {
      await app.button(button).press('Enter');
      await check(sign, '[role="dialog"]');
      await page.getByRole('dialog').getByRole('button', { name: 'Close' }).first().press('Escape');
      await expect(page.getByRole('dialog')).toHaveCount(0);
      await expect(app.button(button)).toBeFocused();
    },
  };
}

test('an officer’s screens pass axe, light and dark, and Tab reaches all in them', async ({ app }) => {
  test.slow();
  const { page } = app;
  const { check, press, screen, dialog } = tourOf(app);
  await check('By officer');
  await check('Tenure relationship13', 'nav');
  await screen('Review', 'not been checked yet');
  await page.keyboard.press('F6');
  await expect(page.getByRole('link', { name: 'Review' })).toBeFocused();
  await page.keyboard.press('F6');
  await page.keyboard.press('Tab');
  await expect(app.button('Check now')).toBeFocused();

  await app.openList('Local Government', 'Parcel');
  await check('KIV/N/MIL/001');
  await dialog('Filters', 'every filter');
  await dialog('Chart', 'with a value');
  await dialog('Export', 'Everything');
  for (const [layout, sign] of [
    ['Cards', 'KIV/S/LAK/003'],
    ['Spreadsheet', 'edits a cell'],
    ['Map', 'Colour by'],
  ]) {
    await page.getByRole('radio', { name: layout }).press('Space');
    await check(sign);
  }
  await screen('Tenure', '12 records');
  await press('button', 'Record tenure');
  await check('Who holds it');

  await app.goTo('Inspection');
  await app.openRecord('MIL/001');
  await expect(app.input('Report')).toBeVisible();
  await check('Report');
  await dialog('History', 'Created by');
  await press('button', 'Read view');
  await expect(app.button('Edit')).toBeVisible();
  await check('Report');
  await screen('Sync', 'the only device so far');
  await dialog('Invite a device…', 'Inviting also publishes');
  await screen('Settings', 'Listen on');
});

test('an administrator’s screens pass axe, light and dark, and Tab reaches all in them', async ({ app }) => {
  test.slow();
  const { check, press, screen, tab, dialog } = tourOf(app);
  await screen('Import records', 'Choose a file');
  await screen('Templates', 'Ready');
  await press('link', 'Certificate of occupancy');
  await check('1 page');
  await screen('Administrative units', 'Riverside');
  await screen('Design', 'Living here since');
  await tab('Field groups', 'No field groups');
  await tab('Lookups', 'Paste from a spreadsheet');
  await tab('Diagram', '↺ Transferred from');
  await tab('Profile', 'Spatial units');
  await screen('Extensions', 'Running');
  await tab('Webhooks', 'No webhooks');
  await screen('Users and access', 'admin@example.org');
  await tab('Roles', 'Tenure relationship');
  await tab('API tokens', 'No API tokens yet');
  await tab('Audit log', 'Registered the organisation');
  await tab('Security', 'Lock when idle');
  await screen('Backups', 'Automatic backups');
  await dialog('Restore from a file…', 'Check the backup');
});
