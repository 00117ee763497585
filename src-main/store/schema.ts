import { sql } from 'drizzle-orm';
import { blob, index, integer, primaryKey, sqliteTable, text, uniqueIndex } from 'drizzle-orm/sqlite-core';
import type { Role } from '../../src-shared/accounts/rights';
import type { BundleDetails } from '../../src-shared/bundles/details';
import type { Json, Values } from '../../src-shared/json';
import type { Mapping } from '../../src-shared/operations/imports';
import type { ChangeSource, ViewDefinition } from '../../src-shared/operations/records';
import type { Settings } from '../../src-shared/settings';
import type { Action, Extra } from './change';

/** This device's id and its settings. */
export const properties = sqliteTable('properties', {
  key: text().primaryKey(),
  value: text({ mode: 'json' }).$type<Json>(),
});

/** Every write, in the order in which this device learnt of it. Only a purge ever alters a row. */
export const changes = sqliteTable(
  'changes',
  {
    num: integer().primaryKey(),
    device: text().notNull(),
    seq: integer().notNull(),
    action: text().$type<Action>().notNull(),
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
    extra: text({ mode: 'json' }).$type<Extra>(),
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
    /** For a child record: the id of the record whose field lists it. */
    parent: text(),
  },
  (table) => [
    index('records_list').on(table.entity, table.deleted, table.lastChange),
    index('records_parent')
      .on(table.parent)
      .where(sql`parent IS NOT NULL`),
  ],
);

/** Which record points at which, as their link fields say. */
export const links = sqliteTable(
  'links',
  { source: integer().notNull(), field: text().notNull(), target: text().notNull() },
  (table) => [
    primaryKey({ columns: [table.source, table.field, table.target] }),
    index('links_target').on(table.target),
  ],
);

/** The links that were taken out when their target went to the bin, to be put back if it comes out. */
export const severedLinks = sqliteTable(
  'severed_links',
  { target: text().notNull(), source: text().notNull(), field: text().notNull() },
  (table) => [index('severed_links_target').on(table.target)],
);

export const issuedCodes = sqliteTable(
  'issued_codes',
  {
    num: integer().primaryKey(),
    entity: integer().notNull(),
    field: text().notNull(),
    scope: text().notNull(),
    /** In lower case. */
    code: text().notNull(),
    record: text().notNull(),
  },
  (table) => [uniqueIndex('issued_codes_code').on(table.entity, table.field, table.scope, table.code)],
);

export const serials = sqliteTable('serials', {
  key: text().primaryKey(),
  /** The highest serial among the issued codes up to `seen`. */
  last: integer().notNull(),
  seen: integer().notNull(),
});

export const users = sqliteTable('users', {
  id: text().primaryKey(),
  name: text().notNull().unique(),
  /** In lower case. Someone who has none has no account, and can only be named in a form. */
  email: text().unique(),
  role: text().$type<Role>(),
  /** Its hash. */
  password: text(),
  active: integer({ mode: 'boolean' }).notNull().default(true),
  preferences: text({ mode: 'json' }).$type<Partial<Settings>>(),
});

export const views = sqliteTable(
  'views',
  {
    id: text().primaryKey(),
    entity: integer().notNull(),
    name: text().notNull(),
    definition: text({ mode: 'json' }).$type<ViewDefinition>().notNull(),
  },
  (table) => [uniqueIndex('views_name').on(table.entity, table.name)],
);

export const drafts = sqliteTable('drafts', {
  id: text().primaryKey(),
  entity: integer().notNull(),
  record: text(),
  /** The user who typed it. */
  owner: text(),
  /** The record's version and values when the form was opened. */
  baseVersion: text('base_version'),
  base: text({ mode: 'json' }).$type<Values>().notNull(),
  /** What the form holds, as typed. */
  inputs: text({ mode: 'json' }).$type<Values>().notNull(),
  updatedAt: text('updated_at').notNull(),
});

/** The designer's unpublished work on a profile. It need not be valid. */
export const designs = sqliteTable('designs', {
  profile: text().primaryKey(),
  baseVersion: text('base_version').notNull(),
  definition: text().notNull(),
});

export const extensionStates = sqliteTable('extension_states', {
  file: text().primaryKey(),
  enabled: integer({ mode: 'boolean' }).notNull(),
  /** How often the code with this hash has hit a time or memory limit. */
  strikes: integer().notNull(),
  hash: text().notNull(),
});

/** The numbered migrations of extensions' own fields that have run. */
export const extensionMigrations = sqliteTable(
  'extension_migrations',
  { profile: text().notNull(), namespace: text().notNull(), number: integer().notNull() },
  (table) => [primaryKey({ columns: [table.profile, table.namespace, table.number] })],
);

/** What a profile was last exported or imported with. */
export const bundles = sqliteTable('bundles', {
  profile: text().primaryKey(),
  details: text({ mode: 'json' }).$type<BundleDetails>().notNull(),
  /** The hash of the contents of the bundle that was imported last. */
  digest: text(),
  /** The files that this import put in the extensions folder. */
  installed: text({ mode: 'json' }).$type<string[]>().notNull(),
});

/** Each import that wrote anything. It was one transaction, so its changes are one run of the log. */
export const imports = sqliteTable('imports', {
  id: text().primaryKey(),
  entity: integer().notNull(),
  fileName: text('file_name').notNull(),
  /** The hash of the file's bytes, and of which part was read. */
  digest: text().notNull(),
  at: text().notNull(),
  author: text().notNull(),
  firstChange: integer('first_change').notNull(),
  lastChange: integer('last_change').notNull(),
  created: integer().notNull(),
  updated: integer().notNull(),
  rejectedRows: text('rejected_rows', { mode: 'json' }).$type<number[]>().notNull(),
  undone: integer({ mode: 'boolean' }).notNull(),
});

export const mappings = sqliteTable(
  'mappings',
  {
    entity: integer().notNull(),
    name: text().notNull(),
    columns: text({ mode: 'json' }).$type<string[]>().notNull(),
    mapping: text({ mode: 'json' }).$type<Mapping>().notNull(),
  },
  (table) => [primaryKey({ columns: [table.entity, table.name] })],
);

/** Document templates, as they came in a bundle. */
export const templates = sqliteTable(
  'templates',
  { profile: text().notNull(), path: text().notNull(), content: blob({ mode: 'buffer' }).notNull() },
  (table) => [primaryKey({ columns: [table.profile, table.path] })],
);
