import type { GpxItem } from './gpx';
import { closed, fromParts, type Geometry, GEOMETRY_TYPES, type Kind, type Part, partsOf, positionsOf } from './shape';

/**
 * The shape that chosen GPX items make, in the order of choosing. Waypoints are joined up into one line or outline.
 * A route or track is a part of its own: walked around a parcel, it is the outline, whatever pauses it has.
 */
export function shapeFromGpx(items: GpxItem[], kind: Kind, isMulti: boolean): Geometry | null {
  if (items.length === 0) return null;
  if (kind === 'point')
    return { type: 'MultiPoint', coordinates: items.flatMap(({ geometry }) => positionsOf(geometry)) };
  const corners = items.flatMap((item) => (item.kind === 'waypoint' ? positionsOf(item.geometry) : []));
  const walked = items
    .filter((item) => item.kind !== 'waypoint')
    .flatMap(({ geometry }): Part[] => (kind === 'line' && isMulti ? partsOf(geometry) : [[positionsOf(geometry)]]));
  const parts = corners.length > 0 ? [[corners], ...walked] : walked;
  return fromParts(GEOMETRY_TYPES[`multi${kind}`], kind === 'line' ? parts : parts.map((part) => part.map(closed)));
}
