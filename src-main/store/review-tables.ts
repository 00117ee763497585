import { sql } from 'drizzle-orm';
import { index, integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { FindingKind } from '../../src-shared/operations/review';

/** What waits for review. Triggers make a finding stale when a record that it names, or its profile, changes. */
export const findings = sqliteTable(
  'findings',
  {
    num: integer().primaryKey(),
    entity: integer().notNull(),
    record: text().notNull(),
    kind: text().$type<FindingKind>().notNull(),
    /** The field's address in the record's form. */
    field: text(),
    message: text().notNull(),
    /** The record that this one is like, or clashes with. */
    other: text(),
    /** It comes from a store rule, so a change to another record can end it. */
    relative: integer({ mode: 'boolean' }).notNull(),
    stale: integer({ mode: 'boolean' }).notNull(),
  },
  (table) => [
    index('findings_list').on(table.entity, table.kind, table.record),
    index('findings_record').on(table.record),
    index('findings_other')
      .on(table.other)
      .where(sql`other IS NOT NULL`),
    index('findings_stale')
      .on(table.record)
      .where(sql`stale = 1`),
  ],
);

/** Records that look alike, and that a user has said are different. `first` is the lesser id. */
export const distinctPairs = sqliteTable(
  'distinct_pairs',
  { first: text().notNull(), second: text().notNull(), author: text().notNull(), at: text().notNull() },
  (table) => [primaryKey({ columns: [table.first, table.second] })],
);

/** Each profile's latest check. */
export const checks = sqliteTable('checks', {
  profile: text().primaryKey(),
  profileVersion: text('profile_version').notNull(),
  at: text().notNull(),
  records: integer().notNull(),
  /** Why some rules did not run, if they did not. */
  gap: text(),
});
