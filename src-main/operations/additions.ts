import type { additionOperations } from '../../src-shared/operations/additions';
import type { Handlers } from './handlers';

export const additionHandlers: Handlers<typeof additionOperations> = {};
