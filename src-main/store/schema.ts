import { index, integer, sqliteTable, text, uniqueIndex } from 'drizzle-orm/sqlite-core';
import type { Json, Values } from '../../src-shared/json';
import type { ChangeSource, HistoryEntry } from '../../src-shared/operations/records';

/** This device's id and its settings. */
export const properties = sqliteTable('properties', {
  key: text().primaryKey(),
  value: text({ mode: 'json' }).$type<Json>(),
});

/** Every write, in the order in which this device learnt of it. Rows are never updated or deleted. */
export const changes = sqliteTable(
  'changes',
  {
    num: integer().primaryKey(),
    device: text().notNull(),
    seq: integer().notNull(),
    action: text().$type<HistoryEntry['action'] | 'profile'>().notNull(),
    profile: text().notNull(),
    entity: text(),
    record: text(),
    /** The versions that this change replaces. */
    parents: text({ mode: 'json' }).$type<string[]>().notNull(),
    author: text().notNull(),
    source: text().$type<ChangeSource>().notNull(),
    at: text().notNull(),
    /** For a record, the fields that changed, with null for a cleared one. For a profile, all of it. */
    data: text({ mode: 'json' }).$type<Values>().notNull(),
  },
  (table) => [uniqueIndex('changes_version').on(table.device, table.seq), index('changes_record').on(table.record)],
);

export const profiles = sqliteTable('profiles', {
  key: text().primaryKey(),
  version: text().notNull(),
  definition: text().notNull(),
});

/** A small number for each entity, which records and their indexes carry in place of two keys. */
export const entities = sqliteTable(
  'entities',
  { num: integer().primaryKey(), profile: text().notNull(), key: text().notNull() },
  (table) => [uniqueIndex('entities_name').on(table.profile, table.key)],
);

/** Each record as its changes have left it. */
export const records = sqliteTable(
  'records',
  {
    num: integer().primaryKey(),
    id: text().notNull().unique(),
    entity: integer().notNull(),
    values: text('data', { mode: 'json' }).$type<Values>().notNull(),
    version: text().notNull(),
    /** The `num` of the latest change, which orders records without a clock. */
    lastChange: integer('last_change').notNull(),
    updatedAt: text('updated_at').notNull(),
    deleted: integer({ mode: 'boolean' }).notNull(),
    unchecked: text(),
  },
  (table) => [index('records_list').on(table.entity, table.deleted, table.lastChange)],
);

export const drafts = sqliteTable('drafts', {
  id: text().primaryKey(),
  entity: integer().notNull(),
  record: text(),
  /** The record's version and values when the form was opened. */
  baseVersion: text('base_version'),
  base: text({ mode: 'json' }).$type<Values>().notNull(),
  /** What the form holds, as typed. */
  inputs: text({ mode: 'json' }).$type<Values>().notNull(),
  updatedAt: text('updated_at').notNull(),
});

export const extensionStates = sqliteTable('extension_states', {
  file: text().primaryKey(),
  enabled: integer({ mode: 'boolean' }).notNull(),
  /** How often the code with this hash has hit a time or memory limit. */
  strikes: integer().notNull(),
  hash: text().notNull(),
});
