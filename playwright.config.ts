import { defineConfig } from '@playwright/test';
import { findBrowser } from './scripts/find-browser.js';

export default defineConfig({
  testDir: 'e2e',
  timeout: 90_000,
  expect: { timeout: 15_000 },
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  reporter: 'list',
  globalSetup: './e2e/support/make-samples.ts',
  use: {
    viewport: { width: 1366, height: 768 },
    // It writes dates as the tests do, year first.
    locale: 'en-CA',
    // Electron's window is not affected, so the tests that run there see the transitions.
    reducedMotion: 'reduce',
    actionTimeout: 20_000,
    launchOptions: {
      executablePath: await findBrowser(),
      args: ['--disable-quic', '--disable-gpu', '--use-fake-device-for-media-stream', '--use-fake-ui-for-media-stream'],
    },
  },
  projects: [
    {
      name: 'chromium',
      testIgnore: 'installed.spec.ts',
      grepInvert: process.env.FIELDSTONE_ELECTRON_FOLLOWS ? /@core|@electron/ : /@electron/,
    },
    { name: 'electron', grep: /@core|@electron/ },
    { name: 'installed', testMatch: 'installed.spec.ts' },
  ],
});
