import type { tenureOperations } from '../../src-shared/operations/tenure';
import type { Handlers } from './handlers';

export const tenureHandlers: Handlers<typeof tenureOperations> = {};
