import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { version } from '../../package.json';
import { FieldstoneError } from '../../src-shared/errors';
import type { workspaceOperations } from '../../src-shared/operations/workspace';
import { initWorkspace } from '../workspace/init';
import { addSamples } from '../workspace/samples';
import type { Handlers } from './handlers';

/** A window has no current folder, so a typed path must be whole. */
function typedFolder(text: string): string {
  const path = text.replace(/^"(.*)"$/, '$1').replace(/^~(?=$|[\\/])/, () => homedir());
  if (!isAbsolute(path)) throw new FieldstoneError('bad_input', `Give the folder's whole path, such as ${homedir()}.`);
  return resolve(path);
}

/** A name that every system takes for a folder. */
const folderName = (name: string): string =>
  name.replace(/[<>:"/\\|?*\p{Cc}]/gu, '-').replace(/^\.+|[. ]+$/g, '') || 'Workspace';

export const workspaceHandlers: Handlers<typeof workspaceOperations> = {
  'app.state': (_input, { app, workspace }) => ({
    version,
    folder: workspace.folder,
    settings: workspace.settings.current,
    users: workspace.users.all(),
    recent: app.options.user.recent().filter(({ folder }) => folder !== workspace.folder),
    suggestedParent: join(homedir(), 'Fieldstone'),
    canChooseFolder: app.options.desktop.chooseFolder !== undefined,
  }),

  'app.chooseFolder': async ({ title }, { app }) => (await app.options.desktop.chooseFolder?.(title)) ?? null,

  async 'workspace.create'({ parent, name, samples }, { app }) {
    const folder = join(typedFolder(parent), folderName(name));
    await initWorkspace(folder, { name, samples });
    await app.switchTo(folder);
  },

  async 'workspace.open'({ folder }, { app }) {
    const path = typedFolder(folder);
    await app.switchTo(basename(path) === 'fieldstone.db' ? dirname(path) : path);
  },

  async 'workspace.addSamples'(_input, { app, workspace }) {
    try {
      await addSamples(workspace);
    } finally {
      app.changed('profiles', 'records');
    }
  },

  'users.add'({ name }, { app, workspace }) {
    workspace.users.ensure(name);
    app.changed('settings');
  },

  'settings.update'(change, { app, workspace }) {
    const settings = workspace.settings.update(change);
    if (change.author) workspace.users.ensure(settings.author);
    if (change.workspaceName) app.remember();
    app.changed('settings');
    if (change.language ?? change.dateFormat) app.changed('profiles', 'records');
    return settings;
  },
};
