import Feature from 'ol/Feature.js';
import { LineString, MultiLineString, MultiPoint, MultiPolygon, Point, Polygon, type SimpleGeometry } from 'ol/geom.js';
import { type Geometry, positionsOf, type Shape } from '../../../src-shared/geometry/shape';
import { onMap } from './placement';

const CLASSES = { Point, MultiPoint, LineString, MultiLineString, Polygon, MultiPolygon };

/** None for a shape whose coordinates are nowhere on the earth. */
export function featuresOf(shape: Shape | null | undefined, properties: Record<string, unknown> = {}): Feature[] {
  const placed = shape && onMap(shape);
  if (!placed || !positionsOf(placed).every(([x, y]) => Number.isFinite(x + y))) return [];
  // The type ties the coordinates to their class, which the compiler cannot follow through the union.
  const Class = CLASSES[placed.type] as new (coordinates: unknown) => SimpleGeometry;
  return [new Feature({ ...properties, geometry: new Class(placed.coordinates) })];
}

export function geometryOf(feature: Feature | undefined): Geometry {
  const geometry = feature?.getGeometry() as SimpleGeometry;
  return { type: geometry.getType(), coordinates: geometry.getCoordinates() } as Geometry;
}
