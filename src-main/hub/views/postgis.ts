import { attempt, type Sql } from '../postgres';

/** The schema that PostGIS is in, as SQL spells it. */
export async function findPostgis(sql: Sql): Promise<string | undefined> {
  const statement = "SELECT extnamespace::regnamespace::text AS schema FROM pg_extension WHERE extname = 'postgis'";
  return (await sql<{ schema: string }>(statement))[0]?.schema;
}

/** Where the server has it and the user may. Otherwise the views do without. */
export async function installPostgis(sql: Sql): Promise<void> {
  await attempt(sql, () => sql('CREATE EXTENSION IF NOT EXISTS postgis SCHEMA public'));
}

/** A stored shape of this type and system, or else null. It names every schema, since a restore has no search path. */
export const shapeFunction = (postgis: string): string => `
  CREATE OR REPLACE FUNCTION as_geometry(value jsonb, type text, srid integer) RETURNS ${postgis}.geometry
  LANGUAGE plpgsql IMMUTABLE STRICT COST 2000 AS $function$ BEGIN
    IF value ->> 'type' = type AND value -> 'srid' = to_jsonb(srid) THEN
      RETURN ${postgis}.ST_SetSRID(${postgis}.ST_Force2D(${postgis}.ST_GeomFromGeoJSON((value - 'crs')::text)), srid);
    END IF;
    RETURN NULL;
  EXCEPTION WHEN internal_error OR data_exception THEN RETURN NULL;
  END $function$`;
