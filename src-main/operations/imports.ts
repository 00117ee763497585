import type { importOperations } from '../../src-shared/operations/imports';
import type { Handlers } from './handlers';

export const importHandlers: Handlers<typeof importOperations> = {};
