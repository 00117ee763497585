import type { ApplicationOptions } from '../workspace/application';
import { builtPath } from './out-folder';

/** What the switch in the settings starts. An app that serves nothing never loads the server. */
export const listenOnDemand: ApplicationOptions['listen'] = async (app, settings) => {
  const { serveWorkspace } = await import('./http/shared-server');
  return serveWorkspace(app, { ...settings, pageFolder: builtPath('renderer') });
};
