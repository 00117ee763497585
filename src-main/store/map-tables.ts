import { blob, index, integer, real, sqliteTable, text, uniqueIndex } from 'drizzle-orm/sqlite-core';
import type { BasemapDetails } from '../../src-shared/operations/map';

/**
 * Each stored shape as the map draws it, in Web Mercator. It is derived from the record, like the R*Tree
 * `shape_boxes`, which holds its bounds in degrees under the same `num`.
 */
export const shapes = sqliteTable(
  'shapes',
  {
    num: integer().primaryKey(),
    record: integer().notNull(),
    entity: integer().notNull(),
    field: text().notNull(),
    minX: real('min_x').notNull(),
    minY: real('min_y').notNull(),
    maxX: real('max_x').notNull(),
    maxY: real('max_y').notNull(),
    outline: blob({ mode: 'buffer' }).notNull(),
  },
  (table) => [
    uniqueIndex('shapes_record').on(table.record, table.field),
    index('shapes_field').on(table.entity, table.field),
  ],
);

/** The files in the workspace's `basemaps/`. */
export const basemaps = sqliteTable('basemaps', {
  id: text().primaryKey(),
  details: text({ mode: 'json' }).$type<BasemapDetails>().notNull(),
  shown: integer({ mode: 'boolean' }).notNull(),
});
