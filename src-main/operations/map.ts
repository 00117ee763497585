import type { mapOperations } from '../../src-shared/operations/map';
import type { Handlers } from './handlers';

export const mapHandlers: Handlers<typeof mapOperations> = {};
