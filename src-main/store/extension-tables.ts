import { index, integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { EventType } from '../../src-shared/extensions/events';
import type { Delivery } from '../../src-shared/operations/webhooks';

/** How far in the change log each module's listeners have got. */
export const listenerCursors = sqliteTable(
  'listener_cursors',
  {
    /** Empty for the workspace's own extensions folder. */
    folder: text().notNull(),
    file: text().notNull(),
    position: integer().notNull(),
    /** The calls that have been made for the change after `position`. */
    calls: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.folder, table.file] })],
);

/** The runs of the change log that listeners wrote, each with the listeners that led to it. */
export const listenerWrites = sqliteTable('listener_writes', {
  last: integer().primaryKey(),
  first: integer().notNull(),
  chain: text({ mode: 'json' }).$type<string[]>().notNull(),
});

export const extensionSettings = sqliteTable(
  'extension_settings',
  { profile: text().notNull(), namespace: text().notNull(), data: text().notNull() },
  (table) => [primaryKey({ columns: [table.profile, table.namespace] })],
);

/** How the code with this hash last failed in a command or a listener, which may have run in another program. */
export const extensionFailures = sqliteTable('extension_failures', {
  file: text().primaryKey(),
  hash: text().notNull(),
  message: text().notNull(),
});

export const webhooks = sqliteTable('webhooks', {
  id: text().primaryKey(),
  url: text().notNull(),
  profile: text().notNull(),
  entities: text({ mode: 'json' }).$type<string[]>().notNull(),
  events: text({ mode: 'json' }).$type<EventType[]>().notNull(),
  secret: text().notNull(),
  paused: integer({ mode: 'boolean' }).notNull(),
  /** The change log up to here is in the outbox. */
  position: integer().notNull(),
});

/** A delivery names its event and holds no values, so that what is purged from the log is not sent either. */
export const outbox = sqliteTable(
  'outbox',
  {
    num: integer().primaryKey(),
    webhook: text().notNull(),
    id: text().notNull(),
    type: text().$type<Delivery['type']>().notNull(),
    /** 0 for a test. */
    change: integer().notNull(),
    /** Which of that change's events of this type. */
    nth: integer().notNull(),
    state: text().$type<Delivery['state']>().notNull(),
    attempts: integer().notNull(),
    result: text(),
    triedAt: text('tried_at'),
  },
  (table) => [index('outbox_queue').on(table.webhook, table.state)],
);
