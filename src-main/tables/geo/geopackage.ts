import Sqlite from 'better-sqlite3';
import WKB from 'ol/format/WKB.js';
import GeometryCollection from 'ol/geom/GeometryCollection.js';
import type OlGeometry from 'ol/geom/Geometry.js';
import type SimpleGeometry from 'ol/geom/SimpleGeometry.js';
import { FieldstoneError, messageOf } from '../../../src-shared/errors';
import { readNumber } from '../../../src-shared/fields/exact-number';
import { systemOf } from '../../../src-shared/geometry/systems';
import type { Json } from '../../../src-shared/json';
import { recordTable } from '../record-table';
import type { Part } from '../part';
import { type Feature, featureTable } from './features';
import { systemIn } from './shapefile';

interface Content {
  name: string;
  shapes: string | null;
  organization: string | null;
  code: number | null;
  definition: string | null;
}

const CONTENTS = `SELECT c.table_name AS name, g.column_name AS shapes, organization, organization_coordsys_id AS code, definition
  FROM gpkg_contents c LEFT JOIN gpkg_geometry_columns g ON g.table_name = c.table_name
  LEFT JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id
  WHERE data_type IN ('features', 'attributes') AND c.table_name <> 'layer_styles' ORDER BY c.rowid`;
/** By the three bits of a shape's header that say which envelope follows. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];

function toGeoJson(geometry: OlGeometry | null): Json {
  if (!geometry) return null;
  if (geometry instanceof GeometryCollection)
    return { type: 'GeometryCollection', geometries: geometry.getGeometries().map(toGeoJson) };
  const simple = geometry as SimpleGeometry;
  const length = simple.getLayout().includes('Z') ? 3 : 2;
  const withoutMeasures = (list: Json[]): Json[] =>
    typeof list[0] === 'number'
      ? Number.isNaN(list[0])
        ? []
        : list.slice(0, length)
      : list.map((each) => withoutMeasures(each as Json[]));
  return { type: simple.getType(), coordinates: withoutMeasures((simple.getCoordinates() ?? []) as Json[]) };
}

function shapeOf(blob: unknown, format: WKB): Json {
  if (!Buffer.isBuffer(blob)) return null;
  const flags = blob[3] ?? 0;
  if (flags & 0x10) return { type: 'GeometryCollection', geometries: [] };
  try {
    return toGeoJson(format.readGeometry(blob.subarray(8 + (ENVELOPE_BYTES[(flags >> 1) & 7] ?? 0))));
  } catch {
    // Such as a curve. The field refuses it, on its row.
    return { type: 'Unknown' };
  }
}

function cellOf(value: unknown): Json {
  if (typeof value === 'bigint') return readNumber(String(value));
  return Buffer.isBuffer(value) ? value.toString('base64') : (value as Json);
}

/** The layers of a GeoPackage, which stays open until `close`. */
export function openGeoPackage(path: string, fileName: string): { parts: Part[]; close(): void } {
  const refusal = (error: unknown): FieldstoneError =>
    new FieldstoneError('bad_file', `${fileName} is damaged, or is no GeoPackage (${messageOf(error)}).`);
  const database = new Sqlite(path, { readonly: true });
  const format = new WKB();
  const partOf = ({ name, shapes, organization, code, definition }: Content): Part => {
    function* features(): Generator<Feature> {
      try {
        const query = database
          .prepare<[], Record<string, unknown>>(`SELECT * FROM "${name.replaceAll('"', '""')}"`)
          .safeIntegers();
        for (const row of query.iterate()) {
          const cells = Object.entries(row).flatMap(([key, value]): [string, Json][] =>
            key === shapes ? [] : [[key, cellOf(value)]],
          );
          yield {
            properties: Object.fromEntries(cells),
            geometry: shapes === null ? null : shapeOf(row[shapes], format),
          };
        }
      } catch (error) {
        throw refusal(error);
      }
    }
    const label = `${fileName}, layer “${name}”,`;
    function* records(): Generator<{ number: number; values: Feature['properties'] }> {
      let number = 0;
      for (const { properties } of features()) yield { number: (number += 1), values: properties };
    }
    if (shapes === null) return { sheet: name, table: () => recordTable(label, records) };
    const known = organization?.toUpperCase() === 'EPSG' ? systemOf(Number(code)) : undefined;
    return {
      sheet: name,
      table: () => featureTable(label, features),
      system: known ?? (Number(code) > 0 ? systemIn(definition ?? '') : null),
    };
  };
  try {
    database.pragma('trusted_schema = OFF');
    return { parts: database.prepare<[], Content>(CONTENTS).all().map(partOf), close: () => database.close() };
  } catch (error) {
    database.close();
    throw refusal(error);
  }
}
