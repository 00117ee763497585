import { propertyOf } from '../json';
import { quoted } from '../text/wording';
import {
  closed,
  fromParts,
  type Geometry,
  GEOMETRY_TYPES,
  type GeometryType,
  kindOf,
  multiOf,
  type Part,
  partsOf,
  type Position,
  ShapeError,
  WGS_84,
} from './shape';

const DEEPEST_COLLECTION = 8;

function listOf(data: unknown, type: GeometryType): unknown[] {
  if (Array.isArray(data)) return data;
  throw new ShapeError(`The coordinates are not nested as those of a ${type} are.`);
}

/** A fourth number is a measure along a route, and no part of the place. */
function readPosition(data: unknown, type: GeometryType): Position {
  const [x, y, z] = listOf(data, type);
  if (Array.isArray(x)) listOf(undefined, type);
  const numbers = z === undefined || z === null || Number.isNaN(z) ? [x, y] : [x, y, z];
  if (!numbers.every(Number.isFinite))
    throw new ShapeError(`${quoted(JSON.stringify(data))} is not a position, which is two or three numbers.`);
  // JSON has no minus zero, so one would not read back.
  return numbers.map((number) => Number(number) + 0) as Position;
}

function readPart(data: unknown, type: GeometryType): Part {
  const kind = kindOf(type);
  const items = listOf(data, type);
  if (items.length === 0) return [];
  if (kind === 'point') return [[readPosition(items, type)]];
  const readList = (list: unknown): Position[] => listOf(list, type).map((each) => readPosition(each, type));
  if (kind === 'line') return [readList(items)];
  return items.map((ring) => closed(readList(ring))).filter((ring) => ring.length > 0);
}

/** One geometry of all the parts of several, which must be of one kind. */
export function joinGeometries(members: Geometry[]): Geometry | null {
  const [first] = members;
  if (!first || members.length === 1) return first ?? null;
  const kinds = [...new Set(members.map(({ type }) => `${kindOf(type)}s`))];
  if (kinds.length > 1) throw new ShapeError(`This mixes ${kinds.join(' and ')}, and a field takes only one kind.`);
  return fromParts(multiOf(first.type), members.flatMap(partsOf));
}

/** Checks a GeoJSON geometry, feature or collection, and closes its rings. Null if it is empty. */
export function readGeoJson(data: unknown, depth = 0): Geometry | null {
  const named = propertyOf(data, 'type');
  const name = typeof named === 'string' ? named.toLowerCase() : '';
  if (depth > DEEPEST_COLLECTION) throw new ShapeError('This has collections within collections, too deep to read.');
  if (name === 'feature') {
    const geometry = propertyOf(data, 'geometry') ?? null;
    return geometry === null ? null : readGeoJson(geometry, depth + 1);
  }
  const members = propertyOf(data, name === 'featurecollection' ? 'features' : 'geometries');
  if (name.endsWith('collection') && Array.isArray(members))
    return joinGeometries(members.flatMap((member) => readGeoJson(member, depth + 1) ?? []));

  const type = Object.values(GEOMETRY_TYPES).find((each) => each.toLowerCase() === name);
  if (!type) throw new ShapeError('This is not a GeoJSON point, line or polygon.');
  const coordinates = propertyOf(data, 'coordinates');
  const parts = (type === multiOf(type) ? listOf(coordinates, type) : [coordinates])
    .map((part) => readPart(part, type))
    .filter((part) => part.length > 0);
  return parts.length > 0 ? fromParts(type, parts) : null;
}

/** The system that GeoJSON names: by `srid`, or by the `crs` member of its first specification. */
export function declaredSrid(data: unknown): number | undefined {
  const srid = propertyOf(data, 'srid') ?? undefined;
  if (srid !== undefined) {
    if (/^\d+$/.test(String(srid))) return Number(srid);
    throw new ShapeError('The srid must be an EPSG code, such as 4326.');
  }
  const name = propertyOf(propertyOf(propertyOf(data, 'crs'), 'properties'), 'name');
  if (typeof name !== 'string') return undefined;
  if (/CRS:?84$/i.test(name)) return WGS_84;
  const code = /EPSG.*?(\d+)$/i.exec(name)?.[1];
  if (code === undefined) throw new ShapeError(`The coordinate system ${quoted(name)} has no EPSG code.`);
  return Number(code);
}
