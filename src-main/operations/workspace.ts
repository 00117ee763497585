import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { version } from '../../package.json';
import { FieldstoneError } from '../../src-shared/errors';
import type { workspaceOperations } from '../../src-shared/operations/workspace';
import { PERSONAL_SETTINGS, type Settings } from '../../src-shared/settings';
import { accessDenied } from '../accounts/roles';
import { initWorkspace } from '../workspace/init';
import { addSamples } from '../workspace/samples';
import type { Workspace } from '../workspace/workspace';
import type { Handlers } from './handlers';

/** A window has no current folder, so a typed path must be whole. */
export function typedPath(text: string): string {
  const path = text.replace(/^"(.*)"$/, '$1').replace(/^~(?=$|[\\/])/, () => homedir());
  if (!isAbsolute(path)) throw new FieldstoneError('bad_input', `Give the whole path, such as ${homedir()}.`);
  return resolve(path);
}

/** A name that every system takes for a folder. */
export const folderName = (name: string): string =>
  name.replace(/[<>:"/\\|?*\p{Cc}]/gu, '-').replace(/^\.+|[. ]+$/g, '') || 'Workspace';

function settingsOf({ settings: { current }, users }: Workspace, user: string): Settings {
  const own = users.find(user)?.preferences;
  return { ...current, ...own, columns: { ...current.columns, ...own?.columns } };
}

export const workspaceHandlers: Handlers<typeof workspaceOperations> = {
  'app.state'(_input, { workspace, line, origin }) {
    const { user: id = '', author: name, role = 'viewer' } = origin;
    const { organisation = '', idleMinutes = 0 } = workspace.accounts.security ?? {};
    return {
      version,
      folder: line.isLocal ? workspace.folder : null,
      settings: settingsOf(workspace, id),
      users: workspace.users.all(),
      user: { id, name, role, email: workspace.users.find(id)?.email ?? null },
      rights: workspace.roles.rightsOf(role),
      organisation,
      idleMinutes,
    };
  },

  'app.places': (_input, { app }) => ({
    recent: app.options.user.recent().filter(({ folder }) => folder !== app.folder),
    suggestedParent: join(homedir(), 'Fieldstone'),
    canChooseFolder: app.options.desktop.chooseFolder !== undefined,
  }),

  'app.chooseFolder': async ({ title }, { app }) => (await app.options.desktop.chooseFolder?.(title)) ?? null,

  async 'workspace.create'({ parent, name, samples }, { app }) {
    const folder = join(typedPath(parent), folderName(name));
    await initWorkspace(folder, { name, samples });
    await app.switchTo(folder);
  },

  async 'workspace.open'({ folder }, { app }) {
    const path = typedPath(folder);
    await app.switchTo(basename(path) === 'fieldstone.db' ? dirname(path) : path);
  },

  async 'workspace.addSamples'(_input, { app, workspace }) {
    try {
      await addSamples(workspace);
    } finally {
      app.changed('profiles', 'records');
    }
  },

  'settings.update'(change, { app, workspace, line, origin: { user = '', role } }) {
    const isPersonal = ([name]: [string, unknown]): boolean => PERSONAL_SETTINGS.some((each) => each === name);
    const [personal, shared] = [true, false].map((wanted) =>
      Object.entries(change).filter((entry) => isPersonal(entry) === wanted),
    );
    // Whoever sits at this computer may choose how it shows forms. The rest is the administrator's.
    if (role !== 'admin' && shared?.some(([name]) => !line.isLocal || (name !== 'language' && name !== 'dateFormat')))
      throw accessDenied('Only an administrator may change this setting.');
    if (personal?.length)
      workspace.users.update(user, {
        preferences: { ...workspace.users.find(user)?.preferences, ...Object.fromEntries(personal) },
      });
    // The sign-in screen looks as this computer's last user had it, and an administrator's columns are everyone's start.
    const { colourScheme, interfaceLanguage, columns } = change;
    workspace.settings.update({
      ...Object.fromEntries(shared ?? []),
      ...(line.isLocal && colourScheme && { colourScheme }),
      ...(line.isLocal && interfaceLanguage && { interfaceLanguage }),
      ...(role === 'admin' && columns && { columns }),
    });
    if (change.workspaceName) app.remember();
    app.changed('settings');
    if (change.language ?? change.dateFormat) app.changed('profiles', 'records');
    return settingsOf(workspace, user);
  },
};
