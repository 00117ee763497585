import type { extensionOperations } from '../../src-shared/operations/extensions';
import { writeStarter } from '../extensions/authoring';
import type { Handlers } from './handlers';

export const extensionHandlers: Handlers<typeof extensionOperations> = {
  'extensions.list': async (_input, { workspace }) => ({
    folder: workspace.extensions.path,
    modules: await workspace.inspector.summaries(),
  }),

  'extensions.switch': ({ file, on }, { workspace }) => workspace.extensions.switch(file, on),

  'extensions.create': ({ profile, entity }, { workspace: { extensions, profiles } }) => ({
    path: writeStarter(extensions.path, profiles.model(profile, entity), profiles.allModels()),
  }),

  'extensions.openFolder': (_input, { app, workspace }) => app.options.desktop.showFolder(workspace.extensions.path),

  'log.recent': (_input, { workspace }) => workspace.log.recent(),
};
