import type { exportOperations } from '../../src-shared/operations/exports';
import type { Handlers } from './handlers';

export const exportHandlers: Handlers<typeof exportOperations> = {};
