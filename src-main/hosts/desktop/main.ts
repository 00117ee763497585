import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { app, type BrowserWindow, dialog, Menu, shell } from 'electron';
import { FieldstoneError } from '../../../src-shared/errors';
import { explainError } from '../../store/storage-error';
import { Application, type Desktop } from '../../workspace/application';
import { ensureWorkspace } from '../../workspace/init';
import { UserFolder } from '../../workspace/user-folder';
import { listenOnDemand } from '../listen-on-demand';
import { jobScript } from '../out-folder';
import { applicationMenu } from './menu';
import { registerPageScheme } from './page-protocol';
import { openWindow } from './window';

function desktopOf(window: () => BrowserWindow): Desktop {
  return {
    async chooseFolder(title) {
      const { filePaths } = await dialog.showOpenDialog(window(), {
        title,
        properties: ['openDirectory', 'createDirectory'],
      });
      return filePaths[0] ?? null;
    },
    async chooseFile(title) {
      return (await dialog.showOpenDialog(window(), { title, properties: ['openFile'] })).filePaths[0] ?? null;
    },
    async showFolder(folder) {
      const problem = await shell.openPath(folder);
      if (problem) throw new FieldstoneError('refused', `${folder} could not be shown: ${problem}`);
    },
    comeForward() {
      if (window().isMinimized()) window().restore();
      window().focus();
    },
  };
}

async function start(): Promise<void> {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({
    args: process.argv.slice(1),
    options: { workspace: text, extensions: text },
    strict: false,
  });
  const user = new UserFolder();
  const folder = user.workspaceFolder(typeof values.workspace === 'string' ? values.workspace : undefined);
  const extensionsFolder = typeof values.extensions === 'string' ? resolve(values.extensions) : undefined;
  await ensureWorkspace(folder, user);

  const core = new Application({
    folder,
    extensionsFolder,
    user,
    desktop: desktopOf(() => window),
    jobScript: jobScript(),
    listen: listenOnDemand,
  });
  const window = openWindow(core);
  Menu.setApplicationMenu(applicationMenu((command) => core.events.emit('event', { command })));
  app.once('will-quit', (event) => {
    event.preventDefault();
    void core.close().finally(() => app.exit(0));
  });
  console.log(`Fieldstone is open on ${folder}`);
}

registerPageScheme();
app.on('window-all-closed', () => app.quit());
app
  .whenReady()
  .then(start)
  .catch((error: unknown) => {
    const { code, message } = explainError(error);
    console.log(message);
    // A window that has the workspace open comes forward by itself.
    if (code !== 'workspace_busy') dialog.showErrorBox('Fieldstone could not start', message);
    app.exit(code === 'workspace_busy' ? 0 : 1);
  });
