import type { reviewOperations } from '../../src-shared/operations/review';
import type { Handlers } from './handlers';

export const reviewHandlers: Handlers<typeof reviewOperations> = {};
