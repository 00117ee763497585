import { FieldstoneError } from '../../src-shared/errors';
import { newSeed } from '../devices/keys';
import type { Sql } from './postgres';

/** Any number that no other program of the database locks. */
const MIGRATION_LOCK = 0x66_69_65_6c_64;

/** The schema's version is the number of these that have been applied. One that was released never changes. */
const MIGRATIONS = [
  `CREATE SCHEMA IF NOT EXISTS fieldstone_hub;
  CREATE SCHEMA IF NOT EXISTS fieldstone;

  -- One row. Whoever adds to the log locks it first.
  CREATE TABLE hub (
    is_only boolean PRIMARY KEY DEFAULT true CHECK (is_only),
    version integer NOT NULL,
    seed text NOT NULL,
    registry text,
    chain json,
    views_due boolean NOT NULL DEFAULT false
  );

  -- A change stands after those that it depends on. Its JSON is text, since jsonb cannot hold every string.
  CREATE TABLE changes (
    num bigint PRIMARY KEY,
    seq bigint NOT NULL,
    device text COLLATE "C" NOT NULL,
    action text NOT NULL,
    profile text NOT NULL,
    entity text,
    record text COLLATE "C",
    parents text NOT NULL,
    author text NOT NULL,
    source text NOT NULL,
    at text NOT NULL,
    data text NOT NULL,
    extra text,
    UNIQUE (device, seq)
  );
  CREATE INDEX ON changes (record);

  -- Each device's last change.
  CREATE TABLE tips (device text PRIMARY KEY, seq bigint NOT NULL, mark text NOT NULL);
  CREATE TABLE peers (device text PRIMARY KEY, heard_at text COLLATE "C", has json NOT NULL);

  CREATE TABLE attachments (hash text COLLATE "C" PRIMARY KEY, content bytea NOT NULL);
  ALTER TABLE attachments ALTER content SET STORAGE EXTERNAL;
  CREATE TABLE attachment_uses (hash text COLLATE "C", change bigint, PRIMARY KEY (hash, change));

  CREATE TABLE entities (
    num integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    profile text NOT NULL,
    key text NOT NULL,
    view_name text UNIQUE,
    view_digest text,
    UNIQUE (profile, key)
  );

  -- What the log amounts to, for the views.
  CREATE TABLE records (
    num bigint GENERATED ALWAYS AS IDENTITY,
    updated_at timestamptz,
    entity integer NOT NULL,
    deleted boolean NOT NULL,
    in_conflict boolean NOT NULL,
    id text COLLATE "C" PRIMARY KEY,
    parent text COLLATE "C",
    data jsonb NOT NULL
  );
  CREATE INDEX ON records (entity, num);
  CREATE INDEX ON records (parent) WHERE parent IS NOT NULL;

  -- Statistics hold samples, which would outlast a purge.
  ALTER TABLE changes ALTER data SET STATISTICS 0;
  ALTER TABLE records ALTER data SET STATISTICS 0;
  ALTER TABLE attachments ALTER content SET STATISTICS 0`,
];

export function requireKnownVersion(version: number): void {
  if (version > MIGRATIONS.length)
    throw new FieldstoneError(
      'newer_format',
      `The hub’s database is of a newer Fieldstone: its schema has version ${version}, and this one knows ${MIGRATIONS.length}. Update Fieldstone on the hub. Nothing was changed.`,
    );
}

/** Brings the schema up to date. Of processes that start together, one does it and the others wait. */
export async function migrate(sql: Sql): Promise<void> {
  const [server] = await sql<{ encoding: string }>("SELECT current_setting('server_encoding') AS encoding");
  if (server?.encoding !== 'UTF8')
    throw new FieldstoneError(
      'refused',
      `The database has the encoding ${server?.encoding}, which cannot hold every name. Create one with createdb --encoding UTF8 --template template0.`,
    );
  await sql('SELECT pg_advisory_xact_lock($1)', MIGRATION_LOCK);
  const tables = await sql("SELECT FROM pg_tables WHERE schemaname = 'fieldstone_hub' AND tablename = 'hub'");
  const [hub] =
    tables.length > 0 ? await sql<{ version: number }>('SELECT version FROM fieldstone_hub.hub FOR UPDATE') : [];
  const version = hub?.version ?? 0;
  requireKnownVersion(version);
  if (version === MIGRATIONS.length) return;
  for (const migration of MIGRATIONS.slice(version)) await sql(migration);
  await sql(
    'INSERT INTO hub (version, seed) VALUES ($1, $2) ON CONFLICT (is_only) DO UPDATE SET version = $1',
    MIGRATIONS.length,
    newSeed(),
  );
}
