import { basename } from 'node:path';
import { app, type BrowserWindow, dialog, Menu, shell } from 'electron';
import { FieldstoneError } from '../../../src-shared/errors';
import { explainError } from '../../store/storage-error';
import { Application, type Desktop } from '../../workspace/application';
import { ensureWorkspace } from '../../workspace/init';
import { UserFolder } from '../../workspace/user-folder';
import { OpenInBrowser } from '../../workspace/window-lock';
import { readInput } from '../cli/read-input';
import { listenOnDemand } from '../listen-on-demand';
import { jobScript } from '../out-folder';
import { readLaunch } from './launch';
import { applicationMenu } from './menu';
import { registerPageScheme } from './page-protocol';
import { inEnglish, sayIn } from './say';
import { openWindow } from './window';

const launch = readLaunch(process.argv.slice(1), process.env);
/** It waits here until the page asks for it, which may be after a sign-in. */
let waitingBundle = launch.bundle;
let core: Application | undefined;
let say = inEnglish;

function showMenu(): void {
  Menu.setApplicationMenu(applicationMenu((command) => core?.events.emit('event', { command }), say));
}

async function showError(title: string, message: string): Promise<void> {
  const inSystemLanguage = await sayIn();
  dialog.showErrorBox(inSystemLanguage(title), inSystemLanguage(message));
}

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
      return (
        (await dialog.showOpenDialog(window(), { title: say(title), properties: ['openFile'] })).filePaths[0] ?? null
      );
    },
    async showFolder(folder) {
      const problem = await shell.openPath(folder);
      if (problem) throw new FieldstoneError('refused', `${folder} could not be shown: ${problem}`);
    },
    comeForward(bundle) {
      if (window().isMinimized()) window().restore();
      window().focus();
      if (!bundle) return;
      waitingBundle = bundle;
      core?.events.emit('event', { opened: 'bundle' });
    },
    async setLanguage(language) {
      const before = say;
      say = await sayIn(language);
      if (say !== before) showMenu();
    },
    takeBundle() {
      const path = waitingBundle;
      waitingBundle = undefined;
      return path ? { fileName: basename(path), base64: readInput(path).toString('base64') } : null;
    },
  };
}

async function openOn(folder: string, user: UserFolder): Promise<void> {
  await ensureWorkspace(folder, user);
  const opened = new Application({
    folder,
    extensionsFolder: launch.extensionsFolder,
    bundle: waitingBundle,
    user,
    desktop: desktopOf(() => window),
    jobScript: jobScript(),
    listen: listenOnDemand,
  });
  const window = openWindow(opened, (english) => say(english));
  core = opened;
  showMenu();
  app.once('will-quit', (event) => {
    event.preventDefault();
    void opened.close().finally(() => app.exit(0));
  });
  console.log(`Fieldstone is open on ${folder}`);
}

/** Started from its icon or by a bundle, the app returns to the workspace that it last had open. */
async function start(): Promise<void> {
  const user = new UserFolder();
  const folder = launch.workspace ?? user.recent()[0]?.folder ?? user.defaultWorkspace;
  try {
    await openOn(folder, user);
  } catch (error) {
    const { code, message } = explainError(error);
    if (launch.workspace || folder === user.defaultWorkspace || code === 'workspace_busy') throw error;
    // Otherwise every start would end here, with no way to choose another.
    await showError('The last workspace could not be opened', message);
    await openOn(user.defaultWorkspace, user);
  }
}

registerPageScheme();
// macOS gives no argument. It tells the running app, or a starting one before that is ready.
app.on('open-file', (event, path) => {
  event.preventDefault();
  waitingBundle = path;
  core?.options.desktop.comeForward?.(path);
});
app.on('window-all-closed', () => app.quit());
app
  .whenReady()
  .then(start)
  .catch(async (error: unknown) => {
    const { code, message } = explainError(error);
    console.log(message);
    // A window that has the workspace open comes forward by itself. A browser cannot, and an icon has no console.
    const isAnswered = code === 'workspace_busy' && !(app.isPackaged && error instanceof OpenInBrowser);
    if (!isAnswered) await showError('Fieldstone could not start', message);
    app.exit(isAnswered ? 0 : 1);
  });
