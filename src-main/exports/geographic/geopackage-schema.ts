/** "GPKG", and version 1.3.0. */
export const CORE_TABLES = `
PRAGMA application_id = 0x47504B47;
PRAGMA user_version = 10300;
CREATE TABLE gpkg_spatial_ref_sys (
  srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
  organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
CREATE TABLE gpkg_contents (
  table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',
  last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
  min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
CREATE TABLE gpkg_geometry_columns (
  table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name), column_name TEXT NOT NULL,
  geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
  z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
CREATE TABLE gpkg_extensions (
  table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL, definition TEXT NOT NULL, scope TEXT NOT NULL,
  UNIQUE (table_name, column_name, extension_name));
INSERT INTO gpkg_spatial_ref_sys VALUES
  ('Undefined Cartesian system', -1, 'NONE', -1, 'undefined', NULL),
  ('Undefined geographic system', 0, 'NONE', 0, 'undefined', NULL);`;

export const RTREE_EXTENSION = ['gpkg_rtree_index', 'http://www.geopackage.org/spec120/#extension_rtree', 'write-only'];

export const sqlName = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/**
 * The triggers that the standard prescribes, which keep the index true when a GIS program edits the layer. They call
 * that program's functions, so they are made after the rows are in.
 */
export function indexTriggers(indexName: string, ...names: [table: string, id: string, shape: string]): string {
  const [table, id, shape] = names.map(sqlName);
  const index = sqlName(indexName);
  const present = `(NEW.${shape} NOTNULL AND NOT ST_IsEmpty(NEW.${shape}))`;
  const absent = `(NEW.${shape} ISNULL OR ST_IsEmpty(NEW.${shape}))`;
  const [sameId, newId] = ['=', '!='].map((operator) => `OLD.${id} ${operator} NEW.${id}`);
  const bounds = ['MinX', 'MaxX', 'MinY', 'MaxY'].map((bound) => `ST_${bound}(NEW.${shape})`);
  const add = `INSERT OR REPLACE INTO ${index} VALUES (NEW.${id}, ${bounds.join(', ')});`;
  const remove = `DELETE FROM ${index} WHERE id = OLD.${id};`;
  const triggers = {
    insert: ['INSERT', present, add],
    update1: [`UPDATE OF ${shape}`, `${sameId} AND ${present}`, add],
    update2: [`UPDATE OF ${shape}`, `${sameId} AND ${absent}`, remove],
    update3: ['UPDATE', `${newId} AND ${present}`, `${remove} ${add}`],
    update4: ['UPDATE', `${newId} AND ${absent}`, `DELETE FROM ${index} WHERE id IN (OLD.${id}, NEW.${id});`],
    delete: ['DELETE', `OLD.${shape} NOTNULL`, remove],
  };
  return Object.entries(triggers)
    .map(
      ([name, [event, condition, action]]) =>
        `CREATE TRIGGER ${sqlName(`${indexName}_${name}`)} AFTER ${event} ON ${table} WHEN ${condition} BEGIN ${action} END;`,
    )
    .join('\n');
}
