import { messageOf } from '../errors';
import { type Json, propertyOf } from '../json';
import { counted } from '../text/wording';
import { declaredSrid, readGeoJson } from './geojson';
import { measure } from './measure';
import { placeIn, positionText, rangeProblem } from './range';
import { toWgs84 } from './reproject';
import {
  firstPosition,
  fromParts,
  type Geometry,
  type GeometryType,
  isMulti,
  kindOf,
  partsOf,
  positionsOf,
  type Shape,
  ShapeError,
  WGS_84,
} from './shape';
import { requireSystem } from './systems';
import { faultOf } from './validity';
import { looksLikeWkt, readWkt } from './wkt';
import { areaText, lengthText } from './wording';

/** About a millimetre. */
const AGREEMENT_DEGREES = 1e-8;

export const EMPTY_SHAPE = 'The shape is empty: it has no coordinates.';

interface Given {
  geometry: Geometry | null;
  srid: number;
  /** A feature that has no geometry at all, which is a blank and not an empty shape. */
  isAbsent?: boolean;
}

/** The surveyed coordinates that `shapeToJson` added, unless the WGS 84 ones have since been edited. */
function surveyedIn(data: unknown, plain: Geometry, srid: number): Geometry | undefined {
  const surveyed = propertyOf(data, 'surveyed');
  if (propertyOf(surveyed, 'srid') !== srid) return undefined;
  try {
    const exact = readGeoJson({ type: plain.type, coordinates: propertyOf(surveyed, 'coordinates') });
    if (!exact) return undefined;
    const layout = (geometry: Geometry): string =>
      JSON.stringify(partsOf(geometry).map((part) => part.map((list) => list.map((position) => position[2]))));
    const expected = positionsOf(toWgs84({ ...exact, srid }));
    const agrees = positionsOf(plain).every(([x, y], index) => {
      const [ownX, ownY] = expected[index] ?? [NaN, NaN];
      return Math.hypot(x - ownX, y - ownY) < AGREEMENT_DEGREES;
    });
    return agrees && layout(exact) === layout(plain) ? exact : undefined;
  } catch (error) {
    if (error instanceof ShapeError) return undefined;
    throw error;
  }
}

function readData(data: unknown, srid: number): Given {
  const geometry = readGeoJson(data);
  const features = propertyOf(data, 'features');
  const feature: unknown = Array.isArray(features) && features.length === 1 ? features[0] : data;
  const inner = propertyOf(feature, 'geometry') ?? feature;
  const declared = declaredSrid(inner) ?? declaredSrid(data) ?? WGS_84;
  const exact = geometry && declared === WGS_84 && surveyedIn(inner, geometry, srid);
  return exact
    ? { geometry: exact, srid }
    : { geometry, srid: declared, isAbsent: propertyOf(feature, 'geometry') === null };
}

function readInput(input: Json, srid: number): Given {
  if (typeof input === 'object' && !Array.isArray(input)) return readData(input, srid);
  if (typeof input === 'string' && looksLikeWkt(input)) return { srid, ...readWkt(input) };
  if (typeof input !== 'string' || !input.trimStart().startsWith('{'))
    throw new ShapeError('Give the shape as GeoJSON or as WKT, such as POINT (36.82 -1.29).');
  let data: unknown;
  try {
    data = JSON.parse(input.trim());
  } catch (error) {
    throw new ShapeError(`This is not valid GeoJSON: ${messageOf(error)}`);
  }
  return readData(data, srid);
}

const KIND_NAMES = { point: 'a point', line: 'a line', polygon: 'a polygon' };

/** The same parts as another type, if they fit it. */
export function asType(geometry: Geometry, type: GeometryType): Geometry {
  const [given, wanted] = [kindOf(geometry.type), kindOf(type)];
  if (given !== wanted)
    throw new ShapeError(`This is ${KIND_NAMES[given]}, and the field takes ${KIND_NAMES[wanted]}.`);
  const parts = partsOf(geometry);
  if (parts.length > 1 && !isMulti(type))
    throw new ShapeError(
      `This has ${parts.length} separate ${given === 'point' ? 'points' : given === 'line' ? 'lines' : 'polygons'}, and the field takes only one.`,
    );
  return fromParts(type, parts);
}

/** Reads GeoJSON or WKT as a shape of this type and system. Throws a `ShapeError`. */
export function readShape(input: Json, type: GeometryType, srid: number): Shape | null {
  const given = readInput(input, srid);
  if (!given.geometry) {
    if (given.isAbsent) return null;
    throw new ShapeError(EMPTY_SHAPE);
  }
  const geometry = asType(given.geometry, type);
  // The range of what is already in this system is left to `shapeProblem`, since every stored value is read here.
  return given.srid === srid ? { srid, ...geometry } : placeIn(geometry, given.srid, srid);
}

export function shapeProblem(shape: Shape): string | null {
  return rangeProblem(shape, shape.srid) ?? faultOf(shape)?.message ?? null;
}

/** GeoJSON in WGS 84, with the coordinates of any other system beside them. */
export function shapeToJson(shape: Shape): Json {
  const { srid, coordinates } = shape;
  return srid === WGS_84 ? toWgs84(shape) : { ...toWgs84(shape), surveyed: { srid, coordinates } };
}

/** `1,204.5 m²`, `310 m in 2 parts`, or a point's coordinates. */
export function shapeText(shape: Shape): string {
  const kind = kindOf(shape.type);
  const parts = partsOf(shape).length;
  if (kind === 'point') {
    if (parts > 1) return counted(parts, 'point');
    const [x, y] = firstPosition(shape);
    const system = requireSystem(shape.srid);
    if (!system.geographic || system.unit !== 1) return positionText([x, y], system);
    const degrees = (angle: number, sides: string): string =>
      `${Number(Math.abs(angle).toFixed(7))}° ${sides.charAt(angle < 0 ? 1 : 0)}`;
    return `${degrees(y, 'NS')}, ${degrees(x, 'EW')}`;
  }
  const { area, length } = measure(shape);
  return `${kind === 'line' ? lengthText(length) : areaText(area)}${parts > 1 ? ` in ${parts} parts` : ''}`;
}
