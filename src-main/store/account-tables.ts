import { index, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { Role } from '../../src-shared/accounts/rights';
import type { AuditEvent } from '../../src-shared/operations/accounts';

/** Tokens and codes are stored as their hashes. Times that are compared are in milliseconds. */
export const signIns = sqliteTable(
  'sign_ins',
  {
    id: text().primaryKey(),
    user: text().notNull(),
    token: text().notNull().unique(),
    issuedAt: integer('issued_at').notNull(),
    /** A window's has none, and lasts while it is in use. */
    refreshToken: text('refresh_token'),
  },
  (table) => [index('sign_ins_user').on(table.user)],
);

/** Single-use codes. */
export const tickets = sqliteTable('tickets', {
  id: text().primaryKey(),
  kind: text().$type<'invitation' | 'reset' | 'recovery'>().notNull(),
  code: text().notNull().unique(),
  /** An invitation has an email and a role, and the others a user. */
  user: text(),
  email: text(),
  role: text().$type<Role>(),
  issuedAt: integer('issued_at').notNull(),
  expiresAt: integer('expires_at'),
  used: integer({ mode: 'boolean' }).notNull(),
});

export const apiTokens = sqliteTable('api_tokens', {
  id: text().primaryKey(),
  name: text().notNull(),
  role: text().$type<Role>().notNull(),
  token: text().notNull().unique(),
  createdBy: text('created_by').notNull(),
  createdAt: text('created_at').notNull(),
  revokedAt: text('revoked_at'),
});

export const failedAttempts = sqliteTable('failed_attempts', {
  key: text().primaryKey(),
  count: integer().notNull(),
  lastAt: integer('last_at').notNull(),
});

export const audit = sqliteTable('audit', {
  num: integer().primaryKey(),
  at: text().notNull(),
  actor: text().notNull(),
  event: text().$type<AuditEvent>().notNull(),
  detail: text().notNull(),
});
