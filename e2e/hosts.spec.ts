import { request } from 'node:http';
import { join } from 'node:path';
import { inCheckout } from '../scripts/checkout.js';
import { enter, expect, test } from './support/app';
import { fieldstone, PROGRAM, serve } from './support/program';

function send(address, path, headers = {}, body = undefined) {
  return new Promise<{ status: number; headers: object }>((resolve, reject) => {
    const method = body ? 'POST' : 'GET';
    request(
      new URL(path, address),
      { method, headers: { 'content-type': 'application/json', ...headers } },
      (response) => {
        response.destroy();
        resolve({ status: response.statusCode, headers: response.headers });
      },
    )
      .on('error', reject)
      .end(body);
  });
}

test('the browser host admits only its own page, holding the secret', async ({ app }) => {
  const { origin, search, port } = new URL(app.address);
  const first = await send(origin, `/${search}`);
  expect(first.headers['content-security-policy']).toContain("script-src 'self';");
  const cookie = first.headers['set-cookie'][0].split(';')[0];
  const call = async (headers) => (await send(origin, '/app/call/auth.door', headers, '{}')).status;
  expect(await call({ cookie, origin })).toBe(200);
  expect(await call({ origin })).toBe(401);
  expect(await call({ cookie })).toBe(403);
  expect(await call({ cookie, origin: 'http://other.example' })).toBe(403);
  expect(await call({ cookie, host: `other.example:${port}`, origin: `http://other.example:${port}` })).toBe(403);
  for (const path of ['/', '/?key=wrong', '/icon.svg', '/app/events'])
    expect((await send(origin, path)).status).toBe(401);
  expect(app.page.url()).not.toContain('key=');
});

test('a second start says where the workspace is open', async ({ app }) => {
  expect(app.cli('--browser', '--no-open')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`already open at ${app.address}`),
  });
});

for (const [obstacle, env] of [
  ['There is no display', { DISPLAY: '', WAYLAND_DISPLAY: '' }],
  ["Electron's binary is missing", { DISPLAY: ':0', ELECTRON_OVERRIDE_DIST_PATH: inCheckout('no-such-folder') }],
] as const) {
  test(`the start script falls back to a browser: ${obstacle}`, async ({ page }, info) => {
    test.skip(process.platform !== 'linux' && env.DISPLAY === '');
    const home = { FIELDSTONE_HOME: info.outputPath('user'), FIELDSTONE_WORKSPACE: info.outputPath('Samples') };
    const server = await serve([inCheckout('scripts', 'start.js'), '--no-open'], { ...home, ...env });
    try {
      await page.goto(server.address);
      await enter(page);
      await page.getByRole('link', { name: 'Extensions' }).click();
      await expect(page.getByText(inCheckout('extensions'))).toBeVisible();
      await expect(page.getByRole('row', { name: 'example-1' })).toContainText('Running');
      expect(server.output()).toMatch(new RegExp(`^${obstacle}.*, so Fieldstone runs in your browser\\.$`, 'm'));
    } finally {
      await server.stop();
    }
  });
}

test('the command line keeps to its contract', async ({}, info) => {
  const run = (...args) => fieldstone([...args, '--workspace', info.outputPath('w')]);
  expect(run('profile', 'list')).toMatchObject({ status: 1, stderr: expect.stringContaining('fieldstone init') });
  expect(run('init').status).toBe(0);
  expect(run('init').status).toBe(1);
  expect(JSON.parse(run('profile', 'list', '--json').stdout)).toEqual([]);
  expect(run('profile', 'import', inCheckout('profiles', 'local-government.json')).stdout).toContain(
    'Local Government: added',
  );
  const [{ key, label, entities }] = JSON.parse(run('profile', 'list', '--json').stdout);
  expect([key, label, entities[0].key]).toEqual(['Local_Government', 'Local Government', 'Person']);
  expect(entities[0].fields[0]).toMatchObject({ key: 'first_name', label: 'First name', type: 'text' });
  const missing = run('profile', 'import', 'missing.stc', '--json');
  expect([missing.status, JSON.parse(missing.stdout).error.code]).toEqual([1, 'not_found']);
  expect(run('extension', 'new', 'local government', 'Dog').stderr).toContain('Choose from: Person');
  for (const wrong of [['frobnicate'], ['profile', 'import'], ['init', '--what'], ['init', 'extra'], ['profile']])
    expect(run(...wrong).status).toBe(2);
});

test.describe('the Electron window', { tag: '@electron' }, () => {
  test('is isolated, runs no inline script, and stays on its page', async ({ app }) => {
    const preferences = await app.electron.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
    );
    expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
    const seen = await app.page.evaluate(() => {
      document.head.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }));
      return [typeof window['require'], typeof window['process'], window['ran'], window.open('about:blank')];
    });
    expect(seen).toEqual(['undefined', 'undefined', undefined, null]);
    await expect.poll(() => app.pageErrors.splice(0)).toEqual([expect.stringContaining('inline script')]);

    const prevented = await app.electron.evaluate(({ BrowserWindow }) => {
      const page = BrowserWindow.getAllWindows()[0].webContents;
      const answer = new Promise((resolve) => page.once('will-navigate', (event) => resolve(event.defaultPrevented)));
      void page.executeJavaScript(`location.href = 'fieldstone://app/icon.svg'`);
      return answer;
    });
    expect(prevented).toBe(true);
  });

  test('has native menus and a native folder dialog', async ({ app }) => {
    const other = join(app.home, 'Other');
    app.cli('init', '--workspace', other);
    await expect(app.page.getByRole('heading', { name: 'Home' })).toBeVisible();
    await app.electron.evaluate(({ Menu, dialog }, folder) => {
      // A test cannot click in the system's dialog, so it gives the answer that a user would.
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [folder] });
      Menu.getApplicationMenu().getMenuItemById('openWorkspace').click();
    }, other);
    await app.button('Browse…').click();
    await expect(app.input("The workspace's folder")).toHaveValue(other);
    await app.button('Open').click();
    await expect(app.page.getByText('Register your organisation')).toBeVisible();
    await app.enter();
    await expect(app.button('Workspace: Other')).toBeVisible();
  });

  test('is the only one on its workspace', async ({ app }) => {
    expect(app.cli()).toMatchObject({ status: 0, stdout: expect.stringContaining('already open in another window') });
    await expect(app.page.getByRole('heading', { name: 'Home' })).toBeVisible();
  });

  test('gives way to a browser when the display is dead', async ({}, info) => {
    const env = { DISPLAY: ':4077', FIELDSTONE_HOME: info.outputPath('user') };
    const server = await serve([PROGRAM, '--no-open'], env);
    await server.stop();
    expect(server.output()).toContain('Electron could not open a window, so Fieldstone runs in your browser.');
  });
});
