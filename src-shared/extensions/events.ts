export const EVENT_TYPES = [
  'record.created',
  'record.changed',
  'record.deleted',
  'record.restored',
  'file.added',
  'comment.added',
] as const;

export type EventType = (typeof EVENT_TYPES)[number];

/** What a webhook's test delivery has as its type. */
export const TEST_EVENT = 'webhook.test';

export const EVENT_LABELS: Record<EventType | typeof TEST_EVENT, string> = {
  'record.created': 'Record created',
  'record.changed': 'Record changed',
  'record.deleted': 'Record deleted',
  'record.restored': 'Record restored',
  'file.added': 'File added',
  'comment.added': 'Comment added',
  [TEST_EVENT]: 'Test',
};
