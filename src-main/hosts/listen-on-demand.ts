import diagnostics from 'node:diagnostics_channel';
import type { ApplicationOptions } from '../workspace/application';
import { builtPath } from './out-folder';

/** What the switch in the settings starts. An app that serves nothing never loads the server. */
export const listenOnDemand: ApplicationOptions['listen'] = async (app, settings) => {
  // Fastify asks whether anyone traces it, which the Node 18 of the tests' Electron 25 cannot say.
  if (!Reflect.has(diagnostics, 'tracingChannel'))
    Reflect.set(diagnostics, 'tracingChannel', () => ({ hasSubscribers: false }));
  const { serveWorkspace } = await import('./http/shared-server');
  return serveWorkspace(app, { ...settings, pageFolder: builtPath('renderer') });
};
