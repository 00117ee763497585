import type { webhookOperations } from '../../src-shared/operations/webhooks';
import type { Handlers } from './handlers';

export const webhookHandlers: Handlers<typeof webhookOperations> = {};
