import { Menu, type MenuItemConstructorOptions } from 'electron';
import type { MenuCommand } from '../../../src-shared/operations/table';
import { developmentServer } from '../page-policy';

export function applicationMenu(send: (command: MenuCommand) => void): Menu {
  const item = (label: string, command: MenuCommand, accelerator?: string): MenuItemConstructorOptions => ({
    id: command,
    label,
    accelerator,
    click: () => send(command),
  });
  const only = (condition: boolean, entry: MenuItemConstructorOptions): MenuItemConstructorOptions[] =>
    condition ? [entry] : [];
  const isMac = process.platform === 'darwin';
  return Menu.buildFromTemplate([
    ...only(isMac, { role: 'appMenu' }),
    {
      label: '&File',
      submenu: [
        item('New workspace…', 'newWorkspace'),
        item('Open workspace…', 'openWorkspace', 'CmdOrCtrl+O'),
        { type: 'separator' },
        item('New profile…', 'newProfile'),
        item('Import a profile…', 'importProfile'),
        item('Export this profile…', 'exportProfile'),
        { type: 'separator' },
        item('Commands…', 'commands', 'CmdOrCtrl+Shift+K'),
        item('Extensions', 'extensions'),
        item('Settings', 'settings', 'CmdOrCtrl+,'),
        { type: 'separator' },
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        { role: 'reload' },
        ...only(developmentServer() !== undefined, { role: 'toggleDevTools' }),
        { type: 'separator' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { type: 'separator' },
        { role: 'togglefullscreen' },
      ],
    },
    { role: 'windowMenu' },
  ]);
}

export function textMenu(): Menu {
  return Menu.buildFromTemplate([{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }]);
}
