import type { FieldOf } from '../../../src-shared/fields/catalogue';
import { Unreadable } from '../../../src-shared/fields/field-type';
import { asType, EMPTY_SHAPE, readShape } from '../../../src-shared/geometry/field-value';
import { readGeoJson } from '../../../src-shared/geometry/geojson';
import { placeIn } from '../../../src-shared/geometry/range';
import { systemFromWkt } from '../../../src-shared/geometry/recognise';
import { repair } from '../../../src-shared/geometry/repair';
import { GEOMETRY_TYPES, ShapeError } from '../../../src-shared/geometry/shape';
import { faultOf } from '../../../src-shared/geometry/validity';
import { isJsonObject, type Json, sameJson } from '../../../src-shared/json';
import type { CellReader } from './cell-reader';

export interface ShapeRules {
  /** The system of the coordinates that do not name their own. Without it, WKT is in the field's and GeoJSON in WGS 84. */
  srid?: number;
  /** In place of `srid`, for a system that has no EPSG code. */
  wkt?: string;
  repair?: boolean;
}

function inSystem(input: Json, srid: number | undefined): Json {
  if (srid === undefined) return input;
  if (isJsonObject(input)) return { srid, ...input };
  if (typeof input !== 'string' || /^srid=/i.test(input)) return input;
  return input.startsWith('{') ? `{"srid":${srid},${input.slice(1)}` : `SRID=${srid};${input}`;
}

/** What a repair makes of a shape that is empty or not valid. Undefined if it needs none, or none helps. */
export function repaired(input: Json, field: FieldOf<'geometry'>): Json | undefined {
  const type = GEOMETRY_TYPES[field.shape];
  try {
    const shape = readShape(input, type, field.srid);
    const mended = shape && faultOf(shape) ? repair(shape) : null;
    return mended ? { srid: field.srid, ...asType(mended, type) } : undefined;
  } catch (error) {
    if (!(error instanceof ShapeError)) throw error;
    return error.message === EMPTY_SHAPE ? null : undefined;
  }
}

/** A boundary that was walked with a GPS is a track, and ends where it began. */
function asBoundary(input: Json, field: FieldOf<'geometry'>): Json {
  const isLine = isJsonObject(input) && input.type === 'LineString' && Array.isArray(input.coordinates);
  if (!isLine || !field.shape.endsWith('polygon')) return input;
  const line = input.coordinates as Json[][];
  const isClosed = line.length > 3 && sameJson(line[0]?.slice(0, 2) ?? null, line.at(-1)?.slice(0, 2) ?? null);
  return isClosed ? { ...input, type: 'Polygon', coordinates: [line] } : input;
}

export function shapeReader(field: FieldOf<'geometry'>, rules: ShapeRules, read: CellReader): CellReader {
  const system = rules.wkt === undefined ? undefined : systemFromWkt(rules.wkt);
  return (cell) => {
    const value = read(cell);
    if (value === null || value instanceof Unreadable) return value;
    try {
      const given = asBoundary(value, field);
      const geometry = system && readGeoJson(given);
      const input = geometry ? placeIn(geometry, system, field.srid) : inSystem(given, rules.srid);
      const mended = rules.repair ? repaired(input, field) : undefined;
      return mended === undefined ? input : mended;
    } catch (error) {
      if (error instanceof ShapeError) return new Unreadable(error.message);
      throw error;
    }
  };
}
