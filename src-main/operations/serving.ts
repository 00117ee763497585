import type { servingOperations } from '../../src-shared/operations/serving';
import type { Handlers } from './handlers';

export const servingHandlers: Handlers<typeof servingOperations> = {
  'serving.get': (_input, { app }) => app.serving.state(),

  async 'serving.set'({ on, settings }, { app, workspace, origin }) {
    const detail = on ? `Serving on ${settings.host}, port ${settings.port}` : 'Not serving';
    workspace.accounts.audit.write(origin.author, 'security_changed', detail);
    const state = await app.serving.set(on, settings);
    app.changed('settings', 'accounts');
    return state;
  },
};
