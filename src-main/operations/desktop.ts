import type { desktopOperations } from '../../src-shared/operations/desktop';
import type { Handlers } from './handlers';

export const desktopHandlers: Handlers<typeof desktopOperations> = {
  'desktop.takeBundle': (_input, { app }) => app.options.desktop.takeBundle?.() ?? null,
  'desktop.setLanguage': ({ language }, { app }) => app.options.desktop.setLanguage?.(language),
};
