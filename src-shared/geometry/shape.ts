/** Easting or longitude, northing or latitude, and a height where there is one. */
export type Position = [x: number, y: number, ...height: number[]];

/** A GeoJSON geometry. */
export type Geometry =
  | { type: 'Point'; coordinates: Position }
  | { type: 'MultiPoint'; coordinates: Position[] }
  | { type: 'LineString'; coordinates: Position[] }
  | { type: 'MultiLineString'; coordinates: Position[][] }
  | { type: 'Polygon'; coordinates: Position[][] }
  | { type: 'MultiPolygon'; coordinates: Position[][][] };

/** A geometry field's value: a geometry, and the EPSG code of the system that its coordinates are in. */
export type Shape = Geometry & { srid: number };

export type GeometryType = Geometry['type'];
export type Kind = 'point' | 'line' | 'polygon';
export type Bounds = [west: number, south: number, east: number, north: number];

/** One point, line or polygon as lists of positions: a polygon's outline and holes, or else a single list. */
export type Part = Position[][];

export const WGS_84 = 4326;
export const WEB_MERCATOR = 3857;

/** The geometry that each `shape` setting of a field stands for. */
export const GEOMETRY_TYPES = {
  point: 'Point',
  line: 'LineString',
  polygon: 'Polygon',
  multipoint: 'MultiPoint',
  multiline: 'MultiLineString',
  multipolygon: 'MultiPolygon',
} as const satisfies Record<string, GeometryType>;

export function kindOf(type: GeometryType): Kind {
  if (type.endsWith('Point')) return 'point';
  return type.endsWith('Polygon') ? 'polygon' : 'line';
}

export function isMulti(type: GeometryType): boolean {
  return type.startsWith('Multi');
}

export function multiOf(type: GeometryType): GeometryType {
  return GEOMETRY_TYPES[`multi${kindOf(type)}`];
}

export function partsOf(geometry: Geometry): Part[] {
  switch (geometry.type) {
    case 'Point':
      return [[[geometry.coordinates]]];
    case 'MultiPoint':
      return geometry.coordinates.map((position) => [[position]]);
    case 'LineString':
      return [[geometry.coordinates]];
    case 'MultiLineString':
      return geometry.coordinates.map((line) => [line]);
    case 'Polygon':
      return [geometry.coordinates];
    case 'MultiPolygon':
      return geometry.coordinates;
  }
}

/** The reverse of `partsOf`. A single type takes the first part. */
export function fromParts(type: GeometryType, parts: Part[]): Geometry {
  const kind = kindOf(type);
  const members = parts.map((part) => (kind === 'polygon' ? part : kind === 'line' ? part[0] : part[0]?.[0]));
  return { type, coordinates: isMulti(type) ? members : members[0] } as Geometry;
}

export function positionsOf(geometry: Geometry): Position[] {
  return partsOf(geometry).flatMap((part) => part.flat());
}

export function firstPosition(geometry: Geometry): Position {
  return partsOf(geometry)[0]?.[0]?.[0] ?? [NaN, NaN];
}

export function mapPositions(geometry: Geometry, move: (position: Position) => Position): Geometry {
  return fromParts(
    geometry.type,
    partsOf(geometry).map((part) => part.map((list) => list.map((position) => move(position)))),
  );
}

export function boundsOf(geometry: Geometry): Bounds {
  const bounds: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (const part of partsOf(geometry)) {
    for (const list of part) {
      for (const [x, y] of list) {
        if (x < bounds[0]) bounds[0] = x;
        if (y < bounds[1]) bounds[1] = y;
        if (x > bounds[2]) bounds[2] = x;
        if (y > bounds[3]) bounds[3] = y;
      }
    }
  }
  return bounds;
}

/** Heights do not count. */
export function samePlace(a: Position | undefined, b: Position | undefined): boolean {
  return a?.[0] === b?.[0] && a?.[1] === b?.[1];
}

/** A ring with its first corner again at its end. */
export function closed(ring: Position[]): Position[] {
  const [first] = ring;
  return first && (ring.length === 1 || !samePlace(first, ring.at(-1))) ? [...ring, first] : ring;
}

/** Tells a stored shape from what a field held before its type changed. It does not look at the coordinates. */
export function isShape(value: unknown): value is Shape {
  if (typeof value !== 'object' || value === null) return false;
  const { srid, type, coordinates } = value as Partial<Shape>;
  return (
    typeof srid === 'number' &&
    Object.values(GEOMETRY_TYPES).some((each) => each === type) &&
    Array.isArray(coordinates)
  );
}

/** Input that is no shape, or cannot be put where it is wanted. The message is for the user. */
export class ShapeError extends Error {
  override name = 'ShapeError';
}
