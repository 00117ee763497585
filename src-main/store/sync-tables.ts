import { index, integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { Vector } from './change';

/** Changes that have arrived before others that they depend on. */
export const waitingChanges = sqliteTable(
  'waiting_changes',
  { device: text().notNull(), seq: integer().notNull(), change: text().notNull() },
  (table) => [primaryKey({ columns: [table.device, table.seq] })],
);

/** The outermost records that were ever changed on two devices at once, so that their log is no single line. */
export const forks = sqliteTable('forks', { root: text().primaryKey() });

/** Where the log has competing values. The values themselves are read from the log. */
export const conflicts = sqliteTable(
  'conflicts',
  {
    /** A record's id, or the name of another subject. */
    subject: text().notNull(),
    key: text().notNull(),
    /** The outermost record, or else the subject again. */
    root: text().notNull(),
  },
  (table) => [primaryKey({ columns: [table.subject, table.key] }), index('conflicts_root').on(table.root)],
);

/** What other devices are known to have. */
export const peers = sqliteTable('peers', {
  device: text().primaryKey(),
  has: text({ mode: 'json' }).$type<Vector>().notNull(),
  /** When it was last heard of, by the clock of the device that heard it. */
  heardAt: text('heard_at'),
  /** What this device has written into a file for it, which may never arrive. */
  sent: text({ mode: 'json' }).$type<Vector>(),
});

/** Records that a merge may have made wrong, and that the rules have yet to be run on. */
export const untried = sqliteTable('untried', { record: text().primaryKey(), entity: integer().notNull() });
