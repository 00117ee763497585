import proj4 from 'proj4';
import { type Bounds, firstPosition, type Geometry, mapPositions, type Position, type Shape, WGS_84 } from './shape';
import { type CoordinateSystem, type Datum, type DatumShift, requireSystem } from './systems';

type Pair = [x: number, y: number];
type Step = (pair: Pair) => Pair;

interface Conversion {
  forward: Step;
  inverse: Step;
}

const same: Step = (pair) => pair;
const NO_CHANGE: Conversion = { forward: same, inverse: same };

/** Setting a conversion up costs as much as hundreds of positions do. */
const conversions = new WeakMap<CoordinateSystem | DatumShift, Conversion>();

function remembered(key: CoordinateSystem | DatumShift, make: () => Conversion): Conversion {
  const conversion = conversions.get(key) ?? make();
  conversions.set(key, conversion);
  return conversion;
}

/** A position that has no answer gives NaN. */
function between(from: string, to: string, turnsAxes = false): Conversion {
  const converter = proj4(from, to);
  const step =
    (direction: 'forward' | 'inverse'): Step =>
    (pair) => {
      try {
        const [x, y] = converter[direction](pair, turnsAxes);
        return [x ?? NaN, y ?? NaN];
      } catch {
        return [NaN, NaN];
      }
    };
  return { forward: step('forward'), inverse: step('inverse') };
}

/** From a system's coordinates to degrees from Greenwich on its own datum. */
export function unprojection(system: CoordinateSystem): Conversion {
  return remembered(system, () => {
    const { definition, datum, unit, geographic } = system;
    if (!geographic) return between(definition, `+proj=longlat ${datum.figure}`, definition.includes('+axis='));
    const meridian = Number(/\+pm=(\S+)/.exec(definition)?.[1] ?? 0);
    if (unit === 1 && meridian === 0) return NO_CHANGE;
    return {
      forward: ([x, y]) => [x * unit + meridian, y * unit],
      inverse: ([x, y]) => [(x - meridian) / unit, y / unit],
    };
  });
}

/** How many degrees a place lies outside a region: 0 within it. */
export function degreesOutside([west, south, east, north]: Bounds, [longitude, latitude]: Pair | Position): number {
  const width = east >= west ? east - west : east - west + 360;
  const along = (((longitude - west) % 360) + 360) % 360;
  return Math.max(along <= width ? 0 : Math.min(along - width, 360 - along), south - latitude, latitude - north);
}

/** The most accurate shift whose region holds the place, or else the nearest. */
export function shiftAt({ shifts }: Datum, place: Pair | Position): DatumShift | undefined {
  const distances = shifts.map(({ region }) => degreesOutside(region, place));
  return shifts[distances.indexOf(Math.min(...distances))];
}

/** From a datum's degrees to WGS 84's, near a place. */
function shifting(datum: Datum, place: Pair): Conversion {
  const shift = shiftAt(datum, place);
  if (!shift?.parameters.some(Boolean)) return NO_CHANGE;
  return remembered(shift, () => {
    const { forward, inverse } = between(`+proj=longlat ${datum.figure} +towgs84=${shift.parameters.join()}`, 'WGS84');
    return {
      forward,
      // The way back misses by millimetres, since neither way knows the height. One correction closes the loop.
      inverse(pair) {
        const [x, y] = inverse(pair);
        const [backX, backY] = inverse(forward([x, y]));
        return [2 * x - backX, 2 * y - backY];
      },
    };
  });
}

/**
 * Moves positions from one system to another. Heights are kept as they are, and a position with no answer gives NaN.
 * The datum shift is chosen once, for the position `near`, so that a shape is never torn between two.
 */
export function transformer(
  from: number | CoordinateSystem,
  to: number | CoordinateSystem,
  near: Position,
): (position: Position) => Position {
  const [source, target] = [requireSystem(from), requireSystem(to)];
  if (source === target) return (position) => position;
  const [unproject, project] = [unprojection(source).forward, unprojection(target).inverse];
  let [leave, enter] = [same, same];
  if (source.datum.key !== target.datum.key) {
    const place = unproject([near[0], near[1]]);
    [leave, enter] = [shifting(source.datum, place).forward, shifting(target.datum, place).inverse];
  }
  return ([x, y, ...height]) => [...project(enter(leave(unproject([x, y])))), ...height];
}

/** To a hundredth of a millimetre: further digits are noise, and a survey's round figures come back as they were. */
export function rounded([x, y, ...height]: Position, system: CoordinateSystem): Position {
  const scale = system.geographic ? 1e11 : 1e5;
  return [Math.round(x * scale) / scale + 0, Math.round(y * scale) / scale + 0, ...height];
}

/** Within one system, coordinates stay exactly as they are. It does not check their range: `placeIn` does. */
export function reproject(geometry: Geometry, from: number | CoordinateSystem, srid: number): Shape {
  const target = requireSystem(srid);
  if (requireSystem(from) === target) return { srid, ...mapPositions(geometry, (position) => position) };
  const move = transformer(from, target, firstPosition(geometry));
  return { srid, ...mapPositions(geometry, (position) => rounded(move(position), target)) };
}

/** A stored shape as plain GeoJSON. */
export function toWgs84(shape: Shape): Geometry {
  const { type, coordinates } = reproject(shape, shape.srid, WGS_84);
  return { type, coordinates } as Geometry;
}
