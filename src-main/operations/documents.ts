import type { documentOperations } from '../../src-shared/operations/documents';
import type { Handlers } from './handlers';

export const documentHandlers: Handlers<typeof documentOperations> = {};
