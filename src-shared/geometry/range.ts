import { degreesOutside, reproject, unprojection } from './reproject';
import { boundsOf, firstPosition, type Geometry, type Position, positionsOf, type Shape, ShapeError } from './shape';
import { type CoordinateSystem, requireSystem, systemLabel } from './systems';

/** Countries stretch one zone well past its edges, so only what lies this many degrees further out is refused. */
const MARGIN = 7;

const isOnEarth = ([longitude, latitude]: Position): boolean => Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90;

/** How many degrees a position lies outside the system's area. */
function distanceOut([x, y]: Position, system: CoordinateSystem): number {
  const { forward, inverse } = unprojection(system);
  const place = forward([x, y]);
  if (!isOnEarth(place)) return Infinity;
  // Projections wrap around, so that absurd coordinates can land anywhere. Those do not come back.
  const [backX, backY] = inverse(place);
  return Math.hypot(backX - x, backY - y) < 10 ? degreesOutside(system.area, place) : Infinity;
}

/** `257300.25, 9857120.5`: to a millimetre, or about that in degrees. */
export function positionText([x, y]: Position, system: CoordinateSystem): string {
  return [x, y].map((number) => Number(number.toFixed(system.geographic ? 8 : 3))).join(', ');
}

function usedIn(system: CoordinateSystem): string {
  return system.areaName ? `${systemLabel(system)}, which is for ${system.areaName}` : systemLabel(system);
}

function looksLikeDegrees(geometry: Geometry, system: CoordinateSystem): boolean {
  const [west, south, east, north] = boundsOf(geometry);
  if (system.geographic || Math.max(-west, -south, east, north) > 180) return false;
  const isWorldwide = system.area[2] - system.area[0] === 360;
  const isThere = (place: Position): boolean => isOnEarth(place) && degreesOutside(system.area, place) < 1;
  return (isThere([west, south]) || isThere([south, west])) && (isWorldwide || distanceOut([west, south], system) > 0);
}

/** Says so if coordinates are plainly not of this system, and what they may be instead. */
export function rangeProblem(geometry: Geometry, of: number | CoordinateSystem): string | null {
  const system = requireSystem(of);
  const fits = (position: Position): boolean => distanceOut(position, system) <= MARGIN;
  if (looksLikeDegrees(geometry, system))
    return `${positionText(firstPosition(geometry), system)} looks like degrees, but ${systemLabel(system)} takes eastings and northings.`;
  const [west, south, east, north] = boundsOf(geometry);
  if (fits([west, south]) && fits([east, north])) return null;
  const stray = positionsOf(geometry).find((position) => !fits(position));
  if (!stray) return null;

  const [x, y] = stray;
  const text = `${x}, ${y}`;
  if (fits([y, x]))
    return `${text} is outside ${systemLabel(system)}. The two look swapped: the ${system.geographic ? 'longitude' : 'easting'} comes first.`;
  if (!system.geographic || isOnEarth(stray)) return `${text} is far outside ${usedIn(system)}.`;
  return Math.max(Math.abs(x), Math.abs(y)) > 1000
    ? `${text} looks like metres, but ${systemLabel(system)} takes degrees of longitude and latitude.`
    : `${text} is not on the earth: longitude runs from -180 to 180, and latitude from -90 to 90.`;
}

/** Reprojects a geometry, and throws a `ShapeError` if it is out of range for either system. */
export function placeIn(geometry: Geometry, from: number | CoordinateSystem, srid: number): Shape {
  const [source, target] = [requireSystem(from), requireSystem(srid)];
  const problem = rangeProblem(geometry, source);
  if (problem) throw new ShapeError(problem);
  const shape = reproject(geometry, source, srid);
  const isFinite = positionsOf(shape).every((position) => position.every(Number.isFinite));
  if (source === target || (isFinite && !rangeProblem(shape, target))) return shape;
  const [x, y] = firstPosition(geometry);
  const isSwapped = source.geographic && isOnEarth([y, x]) && degreesOutside(target.area, [y, x]) < 1;
  const advice = isSwapped ? ' The two look swapped: the longitude comes first.' : '';
  throw new ShapeError(`${x}, ${y} in ${source.name} is far outside ${usedIn(target)}.${advice}`);
}
