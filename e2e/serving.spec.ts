import { ADMIN, App, expect, test } from './support/app';
import { startServer } from './support/rest-server';

const FARMERS = '/api/v1/profiles/Rural Agriculture/entities/Farmer/records';

const bearing = (app) => ({ authorization: `Bearer ${app.cli('token', 'create', '--role', 'officer').stdout.trim()}` });

test('the switch in the settings serves the workspace, and stops @core', async ({ app }) => {
  await app.goTo('Settings');
  const toggle = app.page.getByRole('switch', { name: 'Serve this workspace' });
  await app.fill({ 'Listen on': '192.0.2.1', Port: '0' });
  await toggle.click();
  await expect(app.page.getByRole('alert')).toContainText('needs TLS');
  await app.expectAccessible();
  await app.fill({ 'Listen on': '127.0.0.1' });
  await app.button('Apply').click();
  const address = await app.page.getByRole('group', { name: 'Address of the server' }).innerText();
  const body = JSON.stringify({ values: { first_name: 'Sent', last_name: 'Byprogram' } });
  const replies = [
    await fetch(address + FARMERS, { method: 'POST', headers: bearing(app), body }),
    await fetch(address),
    await fetch(`${address}/api/docs`),
    await fetch(`${address}/api/auth/login`, { method: 'POST', body: JSON.stringify(ADMIN) }),
  ];
  expect(replies.map(({ status }) => status)).toEqual([201, 200, 200, 200]);
  await toggle.click();
  await expect(app.page.getByText(address)).toHaveCount(0);
  await expect(() => expect(fetch(address)).rejects.toThrow()).toPass();
});

test('a page whose code does not arrive says so', async ({ app }) => {
  await app.page.route('**/assets/start-*.js', (route) => route.abort());
  await app.page.reload();
  await expect(app.page.getByRole('alert')).toContainText('could not load');
  await expect(app.page.getByRole('alert')).toBeInViewport();
});

test.describe(() => {
  test.use({ enters: false });

  test('serve gives the app, the API and its description, and stops cleanly', async ({ app, page }) => {
    expect(app.cli('serve', '--port', '0')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('already open'),
    });
    await app.stop();
    expect(app.cli('serve', '--host', '192.0.2.1')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--insecure'),
    });
    const server = await startServer(app.env);
    try {
      const headers = bearing(app);
      page.on('console', (message) => /Content Security/.test(message.text()) && app.pageErrors.push(message.text()));
      page.on('pageerror', ({ message }) => app.pageErrors.push(message));
      // As on a network without TLS.
      await page.addInitScript(() => delete Crypto.prototype.randomUUID);
      const remote: App = Object.assign(app, { page });
      await page.goto(server.address);
      await expect(page.getByText(/anyone who can reach/i)).toBeVisible();
      expect(server.warnings()).toContain('no administrator yet');
      await remote.enter();
      await remote.openList('Rural Agriculture', 'Farmer');
      const body = JSON.stringify({ values: { first_name: 'Sent', last_name: 'Byprogram' } });
      await fetch(server.address + FARMERS, { method: 'POST', headers, body });
      await expect(page.getByText('Sent Byprogram')).toBeVisible();
      expect(
        await page.evaluate(
          async (path) => (await (await fetch(path)).json()).data.length,
          `${FARMERS}?search=byprogram`,
        ),
      ).toBe(1);

      await remote.goTo('Settings');
      await page.getByRole('link', { name: 'See the REST API.' }).click();
      await page.locator('#listRecords summary').press('Enter');
      await expect(page.getByRole('cell', { name: 'income__gte=50' })).toBeVisible();
      await remote.expectAccessible();
      await page.getByRole('link', { name: 'Open the app' }).click();
      await expect(page.getByText(ADMIN.name).first()).toBeVisible();
    } finally {
      expect(await server.stop()).toBe(0);
    }
  });
});
