import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { MenuCommand } from '../../../src-shared/operations/table';
import { developmentServer } from '../page-policy';
import type { Say } from './say';

// Electron's own labels for its roles are English, whatever the system's language.
const CLIPBOARD: Item[] = [
  { role: 'cut', label: 'Cut' },
  { role: 'copy', label: 'Copy' },
  { role: 'paste', label: 'Paste' },
  { role: 'selectAll', label: 'Select all' },
];
const SEPARATOR: Item = { type: 'separator' };
const MAC_MENU: Item = {
  role: 'appMenu',
  submenu: [
    { role: 'about', label: 'About Fieldstone' },
    SEPARATOR,
    { role: 'services', label: 'Services' },
    SEPARATOR,
    { role: 'hide', label: 'Hide Fieldstone' },
    { role: 'hideOthers', label: 'Hide others' },
    { role: 'unhide', label: 'Show all' },
    SEPARATOR,
    { role: 'quit', label: 'Quit' },
  ],
};

const said = (items: Item[], say: Say): Item[] =>
  items.map((item) => ({
    ...item,
    ...(item.label && { label: say(item.label) }),
    ...(Array.isArray(item.submenu) && { submenu: said(item.submenu, say) }),
  }));

export function applicationMenu(send: (command: MenuCommand) => void, say: Say): Menu {
  const item = (label: string, command: MenuCommand, accelerator?: string): Item => ({
    id: command,
    label,
    accelerator,
    click: () => send(command),
  });
  const only = (condition: boolean, entry: Item): Item[] => (condition ? [entry] : []);
  const isMac = process.platform === 'darwin';
  const close: Item = { role: 'close', label: 'Close' };
  const menus: Item[] = [
    ...only(isMac, MAC_MENU),
    {
      label: '&File',
      submenu: [
        item('New workspace…', 'newWorkspace'),
        item('Open workspace…', 'openWorkspace', 'CmdOrCtrl+O'),
        SEPARATOR,
        item('New profile…', 'newProfile'),
        item('Import a profile…', 'importProfile'),
        item('Export this profile…', 'exportProfile'),
        SEPARATOR,
        item('Commands…', 'commands', 'CmdOrCtrl+Shift+K'),
        item('Extensions', 'extensions'),
        item('Settings', 'settings', 'CmdOrCtrl+,'),
        SEPARATOR,
        isMac ? close : { role: 'quit', label: 'Quit' },
      ],
    },
    {
      label: '&Edit',
      submenu: [{ role: 'undo', label: 'Undo' }, { role: 'redo', label: 'Redo' }, SEPARATOR, ...CLIPBOARD],
    },
    {
      label: '&View',
      submenu: [
        { role: 'reload', label: 'Reload' },
        ...only(developmentServer() !== undefined, { role: 'toggleDevTools' }),
        SEPARATOR,
        { role: 'zoomIn', label: 'Zoom in' },
        { role: 'zoomOut', label: 'Zoom out' },
        { role: 'resetZoom', label: 'Actual size' },
        SEPARATOR,
        { role: 'togglefullscreen', label: 'Full screen' },
      ],
    },
    { role: 'windowMenu', label: '&Window', submenu: [{ role: 'minimize', label: 'Minimise' }, close] },
  ];
  return Menu.buildFromTemplate(said(menus, say));
}

export const textMenu = (say: Say): Menu => Menu.buildFromTemplate(said(CLIPBOARD, say));
