import RayCrossingCounter from 'jsts/org/locationtech/jts/algorithm/RayCrossingCounter.js';
import InteriorPointArea from 'jsts/org/locationtech/jts/algorithm/InteriorPointArea.js';
import Coordinate from 'jsts/org/locationtech/jts/geom/Coordinate.js';
import SnapIfNeededOverlayOp from 'jsts/org/locationtech/jts/operation/overlay/snap/SnapIfNeededOverlayOp.js';
import Polygonizer from 'jsts/org/locationtech/jts/operation/polygonize/Polygonizer.js';
import UnaryUnionOp from 'jsts/org/locationtech/jts/operation/union/UnaryUnionOp.js';
import { fromParts, isMulti, kindOf, multiOf, type Part, partsOf, type Position, type Shape } from './shape';
import { type Figure, fromFigure, toFigure } from './topology';
import { distinctCount, faultOf } from './validity';

const join = (a: Figure, b: Figure): Figure => SnapIfNeededOverlayOp.union(a, b) as Figure;

/** What a ring encloses by the even-odd rule, however it crosses itself. */
function enclosedBy(ring: Position[]): Figure | undefined {
  if (distinctCount(ring) < 4) return undefined;
  const polygonizer = new Polygonizer();
  // The union of a line with nothing else cuts it wherever it crosses itself.
  polygonizer.add(UnaryUnionOp.union(toFigure({ type: 'LineString', coordinates: ring })));
  const corners = ring.map(([x, y]) => new Coordinate(x, y));
  const faces = (polygonizer.getPolygons().toArray() as Figure[]).filter(
    (face) => RayCrossingCounter.locatePointInRing(InteriorPointArea.getInteriorPoint(face), corners) === 0,
  );
  return faces.length > 0 ? faces.reduce(join) : undefined;
}

function mendPolygons(parts: Part[]): Part[] {
  const mended = parts.flatMap(([outline = [], ...holes]) => {
    const whole = enclosedBy(outline);
    if (!whole) return [];
    return holes
      .flatMap((hole) => enclosedBy(hole) ?? [])
      .reduce((rest, hole) => {
        // A hole that takes nothing away is a part which was written as a hole.
        const takesAway = (SnapIfNeededOverlayOp.intersection(whole, hole) as Figure).getArea() > 0;
        return takesAway ? (SnapIfNeededOverlayOp.difference(rest, hole) as Figure) : join(rest, hole);
      }, whole);
  });
  const geometry = mended.length > 0 ? fromFigure(mended.reduce(join)) : null;
  return geometry ? partsOf(geometry) : [];
}

/**
 * The valid shape that an invalid one stands for, or null if nothing of it is left. No corner moves: crossings become
 * corners, spikes and empty parts go, and parts that overlap are joined. One polygon can so become several.
 */
export function repair(shape: Shape): Shape | null {
  if (!faultOf(shape)) return shape;
  const { srid } = shape;
  const single = kindOf(shape.type) === 'line' ? 'LineString' : 'Polygon';
  let parts = partsOf(shape);
  try {
    if (single === 'Polygon') parts = mendPolygons(parts);
  } catch {
    // JSTS gives up on crossings that floating point cannot tell apart.
    return null;
  }
  parts = parts.filter((part) => !faultOf({ srid, ...fromParts(single, [part]) }));
  if (parts.length === 0) return null;
  const mended = { srid, ...fromParts(isMulti(shape.type) || parts.length > 1 ? multiOf(single) : single, parts) };
  return faultOf(mended) ? null : mended;
}
