export const CALL_CHANNEL = 'fieldstone:call';
export const EVENT_CHANNEL = 'fieldstone:event';
