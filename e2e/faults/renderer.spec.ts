import { expect, test } from '../support/app';

test(
  'the window comes back from a crash, with what was saved and what was typed',
  { tag: '@electron' },
  async ({ app }) => {
    await app.newRecord('Rural Agriculture', 'Garden');
    await app.fill({ Name: 'Saved before' });
    await app.save();
    await app.button('New record').click();
    await app.fill({ Name: 'Half typed' });
    await expect(app.page.getByText('Kept as a draft')).toBeVisible();

    // Playwright gives up a page that has crashed, so the new one is read through the main process.
    await app.electron.evaluate(({ BrowserWindow }) => {
      const page = BrowserWindow.getAllWindows()[0].webContents;
      const loaded = new Promise((resolve) => page.once('did-finish-load', () => resolve(null)));
      process.kill(page.getOSProcessId(), 'SIGKILL');
      return loaded;
    });
    const typed = () =>
      app.electron.evaluate(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows()[0].webContents.executeJavaScript(
          `document.querySelector('[data-field=name] input')?.value`,
        ),
      );
    await expect.poll(typed).toBe('Half typed');
    expect(app.cli('export', 'Rural Agriculture', 'Garden', '-', '--format', 'json').stdout).toContain('Saved before');
    expect(app.cli('verify').status).toBe(0);
  },
);
