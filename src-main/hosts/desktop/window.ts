import { BrowserWindow, ipcMain, nativeTheme, session } from 'electron';
import { dispatch } from '../../operations/dispatch';
import type { Line } from '../../operations/line';
import type { Application } from '../../workspace/application';
import { builtPath } from '../out-folder';
import { CALL_CHANNEL, EVENT_CHANNEL } from './channels';
import { textMenu } from './menu';
import { PAGE_URL, servePage } from './page-protocol';
import type { Say } from './say';

const CLIENT = 'window';

/** The one window: sandboxed, fixed on the app's page, and joined to the core by two channels. */
export function openWindow(core: Application, say: Say): BrowserWindow {
  // Kept in memory: all state is in the workspace, and apps on different workspaces share no browser storage.
  const pageSession = session.fromPartition('page');
  // The camera, for photos, is all that the page may ask for.
  pageSession.setPermissionRequestHandler((_contents, permission, answer, details) =>
    answer(permission === 'media' && 'mediaTypes' in details && details.mediaTypes?.join() === 'video'),
  );
  // The sign-in never reaches the page.
  const line: Line = {
    client: CLIENT,
    kind: 'window',
    isLocal: true,
    token: undefined,
    onGrant: (grant) => void (line.token = grant?.token),
  };
  servePage(pageSession, core, line);

  const window = new BrowserWindow({
    width: 1280,
    height: 760,
    minWidth: 900,
    minHeight: 560,
    title: 'Fieldstone',
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1f2423' : '#ffffff',
    webPreferences: {
      session: pageSession,
      preload: builtPath('preload', 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The spell checker would fetch its dictionaries from the network.
      spellcheck: false,
    },
  });
  const page = window.webContents;
  page.setWindowOpenHandler(() => ({ action: 'deny' }));
  page.on('will-navigate', (event, url) => {
    if (url.split('#')[0] !== PAGE_URL) event.preventDefault();
  });
  page.on('context-menu', (_event, { isEditable, selectionText }) => {
    if (isEditable || selectionText) textMenu(say).popup({ window });
  });
  page.on('did-navigate', () => core.disconnect(CLIENT));
  page.on('render-process-gone', (_event, { reason }) => {
    core.workspace.log.write('error', `The window's process ended (${reason}).`);
    if (reason !== 'clean-exit' && reason !== 'launch-failed') page.reload();
  });

  ipcMain.handle(CALL_CHANNEL, (event, name: unknown, input: unknown) => {
    if (!event.senderFrame?.url.startsWith(PAGE_URL)) throw new Error('Only the app itself may call the app.');
    return dispatch(core, line, name, input);
  });
  core.events.on('event', (event) => {
    if (!window.isDestroyed()) page.send(EVENT_CHANNEL, event);
  });
  void window.loadURL(PAGE_URL);
  return window;
}
