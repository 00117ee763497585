import '../../src-shared/geometry/load-geodesy';
import { readGeoJson } from '../../src-shared/geometry/geojson';
import { toMercator } from '../../src-shared/geometry/mercator';
import { toWgs84 } from '../../src-shared/geometry/reproject';
import {
  type Bounds,
  boundsOf,
  type Geometry,
  isShape,
  partsOf,
  type Shape,
  ShapeError,
} from '../../src-shared/geometry/shape';
import { systemOf } from '../../src-shared/geometry/systems';
import { type Json, valueAt, type Values } from '../../src-shared/json';
import type { EntityModel } from '../profiles/entity-model';
import { type Database, prepared } from '../store/database';
import { packOutline } from './outline';

const shapeKeys = new WeakMap<EntityModel, string[]>();

/** A retired field's shapes are indexed too, since it can come back. */
function shapeKeysOf(model: EntityModel): string[] {
  let keys = shapeKeys.get(model);
  if (!keys)
    shapeKeys.set(model, (keys = model.entity.fields.flatMap(({ key, type }) => (type === 'geometry' ? [key] : []))));
  return keys;
}

/** A stored value that can be put on a map. One that did not convert still can, in the system that it names. */
export function storedShape(value: Json): Shape | undefined {
  if (!isShape(value) || !systemOf(value.srid)) return undefined;
  try {
    const geometry = readGeoJson(value);
    return geometry ? { srid: value.srid, ...geometry } : undefined;
  } catch (error) {
    if (error instanceof ShapeError) return undefined;
    throw error;
  }
}

/** A shape across the 180th meridian has corners at both ends of the world, and lies beyond them. */
export function degreeBounds(degrees: Geometry): Bounds {
  const [west, south, east, north] = boundsOf(degrees);
  return east - west > 180 ? [-180, south, 180, north] : [west, south, east, north];
}

function remove(database: Database, num: number): void {
  prepared(database, 'DELETE FROM shapes WHERE num = ?').run(num);
  prepared(database, 'DELETE FROM shape_boxes WHERE num = ?').run(num);
}

function indexShape(database: Database, entity: number, record: number, key: string, shape: Shape | undefined): void {
  const degrees = shape && toWgs84(shape);
  const lists = degrees ? partsOf(degrees).flat() : [];
  const outline = lists.map((list) => list.flatMap((position) => toMercator(position)));
  const bytes = packOutline(outline);
  const old = prepared<{ num: number; outline: Buffer }>(
    database,
    'SELECT num, outline FROM shapes WHERE record = ? AND field = ?',
  ).get(record, key);
  if (old?.outline.equals(bytes)) return;
  if (old) remove(database, old.num);
  if (!degrees || !outline.every((list) => list.every(Number.isFinite))) return;

  const [west, south, east, north] = degreeBounds(degrees);
  const { lastInsertRowid } = prepared(
    database,
    'INSERT INTO shapes (record, entity, field, min_x, min_y, max_x, max_y, outline) VALUES (?, ?, ?, ?, ?, ?, ?, ?)',
  ).run(record, entity, key, ...toMercator([west, south]), ...toMercator([east, north]), bytes);
  prepared(database, 'INSERT INTO shape_boxes VALUES (?, ?, ?, ?, ?)').run(lastInsertRowid, west, east, south, north);
}

/** Brings the spatial index in step with one record. */
export function indexShapes(database: Database, model: EntityModel, num: number, values: Values): void {
  for (const key of shapeKeysOf(model)) indexShape(database, model.num, num, key, storedShape(valueAt(values, key)));
}

/** With no `keys`, those of every field. */
export function unindexShapes(database: Database, record: number, keys?: string[]): void {
  const rows = prepared<{ num: number; field: string }>(database, 'SELECT num, field FROM shapes WHERE record = ?');
  for (const { num, field } of rows.all(record)) if (keys?.includes(field) ?? true) remove(database, num);
}

export interface IndexedShape {
  num: number;
  id: string;
  values: Values;
  shape: Shape;
}

/** The records outside the bin whose shape in this field may reach into bounds that are given in WGS 84. */
export function shapesWithin(
  database: Database,
  model: EntityModel,
  key: string,
  [west, south, east, north]: Bounds,
  limit = -1,
): IndexedShape[] {
  // CROSS JOIN holds the planner to this order, which starts from the R*Tree.
  const rows = prepared<{ num: number; id: string; data: string }>(
    database,
    `SELECT records.num, records.id, records.data FROM shape_boxes AS box
     CROSS JOIN shapes ON shapes.num = box.num CROSS JOIN records ON records.num = shapes.record
     WHERE box.east >= ? AND box.north >= ? AND box.west <= ? AND box.south <= ?
       AND shapes.entity = ? AND shapes.field = ? AND records.deleted = 0 LIMIT ?`,
  ).all(west, south, east, north, model.num, key, limit);
  return rows.flatMap(({ num, id, data }) => {
    const values = JSON.parse(data) as Values;
    const shape = storedShape(valueAt(values, key));
    return shape ? [{ num, id, values, shape }] : [];
  });
}
