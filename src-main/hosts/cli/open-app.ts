import { hasDisplay } from '../../../bin/desktop-support.js';
import { FieldstoneError, messageOf } from '../../../src-shared/errors';
import { Application } from '../../workspace/application';
import { ensureWorkspace } from '../../workspace/init';
import { listenOnDemand } from '../listen-on-demand';
import { builtPath, jobScript } from '../out-folder';
import type { Terminal } from './terminal';
import { runWindow, windowObstacle } from './window-launcher';

export interface OpenOptions {
  browser?: boolean;
  open: boolean;
  port?: number;
}

async function showOnDesktop(target: string): Promise<void> {
  if (!hasDisplay()) throw new FieldstoneError('refused', `There is no display on which to show ${target}.`);
  const { default: open } = await import('open');
  (await open(target)).on('error', (error) => console.error(`Could not open it: ${messageOf(error)}`));
}

/** Opens the app in a window or, where that cannot be, in a browser. */
export async function openApp(terminal: Terminal, options: OpenOptions): Promise<void> {
  const { folder, extensionsFolder, user } = terminal;
  await ensureWorkspace(folder, user);
  if (!options.browser) {
    const obstacle = windowObstacle();
    const exitCode = obstacle ? null : await runWindow(folder, extensionsFolder);
    if (exitCode !== null) {
      process.exitCode = exitCode;
      return;
    }
    terminal.warn(`${obstacle ?? 'Electron could not open a window'}, so Fieldstone runs in your browser.`);
  }

  const app = new Application({
    folder,
    extensionsFolder,
    user,
    desktop: { showFolder: showOnDesktop },
    jobScript: jobScript(),
    listen: listenOnDemand,
  });
  try {
    const { serveApp } = await import('../http/server');
    const server = await serveApp(app, builtPath('renderer'), options.port ?? 0);
    const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
    app.announce(server.address);
    terminal.result({ address: server.address }, [`Fieldstone is at ${server.address}`]);
    if (options.open && hasDisplay())
      showOnDesktop(server.address).catch(() => terminal.warn('Open that address in a browser.'));
    await stopped;
    await server.close();
  } finally {
    await app.close();
  }
}
