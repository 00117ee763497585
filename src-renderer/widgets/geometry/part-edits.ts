import { LineString, Point, Polygon } from 'ol/geom.js';
import {
  fromParts,
  type GeometryType,
  isMulti,
  kindOf,
  type Part,
  partsOf,
  type Position,
  type Shape,
} from '../../../src-shared/geometry/shape';
import { onMap } from './placement';

const holds = (ring: Position[] | undefined, place: number[]): boolean =>
  ring !== undefined && new Polygon([ring.map(([x, y]) => [x, y])]).intersectsCoordinate(place);

function shapeOf(type: GeometryType, srid: number, parts: Part[]): Shape | null {
  return parts.length > 0 ? { srid, ...fromParts(type, parts) } : null;
}

/** In a field of one part, what is drawn replaces what was there. */
export function withPart(shape: Shape | null, drawn: Shape, type: GeometryType): Shape | null {
  return shapeOf(type, drawn.srid, [...(shape && isMulti(type) ? partsOf(shape) : []), ...partsOf(drawn)]);
}

/** The hole goes in the part that holds it. If none does, the validity check then says so. */
export function withHole(shape: Shape, drawn: Shape): Shape | null {
  const parts = partsOf(shape);
  const ring = partsOf(drawn)[0]?.[0] ?? [];
  const inside = new Polygon([ring]).getInteriorPoint().getCoordinates();
  const holder = Math.max(
    0,
    parts.findIndex(([outline]) => holds(outline, inside)),
  );
  return shapeOf(
    shape.type,
    shape.srid,
    parts.map((part, index) => (index === holder ? [...part, ring] : part)),
  );
}

/** Takes away the hole or the part at a place on the map. `reach` is how far a click may miss a line or point. */
export function withoutPartAt(shape: Shape, place: number[], reach: number): Shape | null {
  const { type, srid } = shape;
  const [parts, shown] = [partsOf(shape), partsOf(onMap(shape))];
  const isAt = (list: Position[]): boolean => {
    if (kindOf(type) === 'polygon') return holds(list, place);
    const [x = 0, y = 0] = (list.length > 1 ? new LineString(list) : new Point(list.flat())).getClosestPoint(place);
    return Math.hypot(x - (place[0] ?? 0), y - (place[1] ?? 0)) < reach;
  };
  const hits = shown.map((part) => part.findLastIndex(isAt));
  // An island in a hole is meant before the hole around it.
  const index = hits.includes(0) ? hits.lastIndexOf(0) : hits.findIndex((hit) => hit > 0);
  const hit = hits[index];
  if (hit === undefined) return shape;
  return shapeOf(
    type,
    srid,
    hit === 0 ? parts.toSpliced(index, 1) : parts.with(index, parts[index]?.toSpliced(hit, 1) ?? []),
  );
}
