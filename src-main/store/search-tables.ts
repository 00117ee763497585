import { blob, index, integer, primaryKey, sqliteTable, text, uniqueIndex } from 'drizzle-orm/sqlite-core';

/** The words of the records that were saved last, until there are enough for a segment. They overrule every segment. */
export const searchRecent = sqliteTable(
  'search_recent',
  { entity: integer().notNull(), record: integer().notNull(), tokens: text().notNull() },
  (table) => [primaryKey({ columns: [table.entity, table.record] })],
);

/** The index of some records of one entity. It never changes, and overrules the segments before it. */
export const searchSegments = sqliteTable(
  'search_segments',
  {
    num: integer().primaryKey(),
    entity: integer().notNull(),
    /** The length of the words that it was made from. */
    size: integer().notNull(),
    /** Its records' row numbers, as JSON: the first of each run, and the one after its last. */
    runs: text().notNull(),
    /** What a small segment was made from, so that it can be merged with others. */
    source: text(),
  },
  (table) => [index('search_segments_entity').on(table.entity)],
);

/** A segment's tokens in order, each with the places that it has in records. See `search/page-format.ts`. */
export const searchPages = sqliteTable(
  'search_pages',
  {
    num: integer().primaryKey(),
    segment: integer().notNull(),
    last: blob({ mode: 'buffer' }).notNull(),
    data: blob({ mode: 'buffer' }).notNull(),
  },
  (table) => [uniqueIndex('search_pages_last').on(table.segment, table.last)],
);

/** The records of a segment that have a token with a common start, as a bit for each row number. */
export const searchPrefixes = sqliteTable(
  'search_prefixes',
  {
    segment: integer().notNull(),
    prefix: blob({ mode: 'buffer' }).notNull(),
    marks: blob({ mode: 'buffer' }).notNull(),
  },
  (table) => [primaryKey({ columns: [table.segment, table.prefix] })],
);
