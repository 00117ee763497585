import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/**
 * A Chromium for the tests: the one that FIELDSTONE_BROWSER names, Playwright's own, or one on the PATH.
 * The headless shell draws pages as the whole browser does, with less work.
 * @returns {Promise<string | undefined>}
 */
export async function findBrowser() {
  const { chromium } = await import('@playwright/test');
  const onPath = ['chromium-headless-shell', 'chromium', 'google-chrome', 'chromium-browser'].flatMap((name) =>
    (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
  );
  return [process.env.FIELDSTONE_BROWSER, chromium.executablePath(), ...onPath].find(
    (path) => path && existsSync(path),
  );
}
