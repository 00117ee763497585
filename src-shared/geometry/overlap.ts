import BufferOp from 'jsts/org/locationtech/jts/operation/buffer/BufferOp.js';
import SnapIfNeededOverlayOp from 'jsts/org/locationtech/jts/operation/overlay/snap/SnapIfNeededOverlayOp.js';
import { joinGeometries } from './geojson';
import { measure } from './measure';
import {
  boundsOf,
  firstPosition,
  type Geometry,
  type Kind,
  kindOf,
  mapPositions,
  partsOf,
  type Position,
  positionsOf,
  type Shape,
} from './shape';
import { requireSystem } from './systems';
import { type Figure, fromFigure, toFigure } from './topology';

/** In metres. What is nowhere wider than this is a shared boundary, blurred by rounding or reprojection. */
export const TOLERANCE = 0.05;
/** Lines that only cross or meet are within the tolerance of each other for a short way too. */
const SHORTEST_SHARED_LINE = 2;
const METRES_IN_A_DEGREE = 111_320;
const FEW_CORNERS = 32;

/** What two shapes have in common: ground, a stretch of line, or a place. */
export interface Overlap {
  shape: Shape;
  /** In square metres for polygons, in metres for lines, and 0 for points. */
  size: number;
}

/** Metres from the shape's first corner, where a tolerance means the same in every system and no digit is lost. */
function localPlane(shape: Shape): Record<'enter' | 'leave', (position: Position) => Position> {
  const { geographic, unit } = requireSystem(shape.srid);
  const [originX, originY] = firstPosition(shape);
  const north = geographic ? unit * METRES_IN_A_DEGREE : unit;
  const east = geographic ? north * Math.cos((originY * unit * Math.PI) / 180) : unit;
  return {
    enter: ([x, y]) => [(x - originX) * east, (y - originY) * north],
    leave: ([x, y]) => [x / east + originX, y / north + originY],
  };
}

/** Whether the line along one of a polygon's sides parts it from another. That settles most neighbours cheaply. */
function isPartedBySide(own: Position[], other: Position[]): boolean {
  return (
    own.length <= FEW_CORNERS &&
    own.some(([x, y], index) => {
      const [nextX, nextY] = own[index + 1] ?? [x, y];
      const length = Math.hypot(nextX - x, nextY - y);
      const across = ([atX, atY]: Position): number => ((atY - y) * (nextX - x) - (atX - x) * (nextY - y)) / length;
      const isWithin = (positions: Position[], side: number): boolean =>
        positions.every((position) => side * across(position) < TOLERANCE / 2);
      return length > 0 && [1, -1].some((side) => isWithin(own, side) && isWithin(other, -side));
    })
  );
}

function piecesInCommon(a: Figure, b: Figure): Figure[] {
  const common = SnapIfNeededOverlayOp.intersection(a, b) as Figure;
  return Array.from({ length: common.getNumGeometries() }, (_, index) => common.getGeometryN(index));
}

const grown = (figure: Figure, metres: number): Figure => BufferOp.bufferOp(figure, metres) as Figure;
const geometriesOf = (pieces: Figure[]): Geometry[] => pieces.flatMap((piece) => fromFigure(piece) ?? []);

const IN_COMMON: Record<Kind, (a: Geometry, b: Geometry) => Geometry[]> = {
  point: (a, b) =>
    positionsOf(a)
      .filter(([x, y]) => positionsOf(b).some(([otherX, otherY]) => Math.hypot(x - otherX, y - otherY) < TOLERANCE))
      .map((coordinates) => ({ type: 'Point', coordinates })),
  line: (a, b) =>
    geometriesOf(
      piecesInCommon(toFigure(a), grown(toFigure(b), TOLERANCE)).filter(
        (piece) => piece.getDimension() === 1 && piece.getLength() >= SHORTEST_SHARED_LINE,
      ),
    ),
  polygon(a, b) {
    const [own, other] = [a, b].map((each) => partsOf(each).flatMap(([outline = []]) => outline));
    if (own && other && (isPartedBySide(own, other) || isPartedBySide(other, own))) return [];
    return geometriesOf(
      piecesInCommon(toFigure(a), toFigure(b)).filter(
        (piece) => piece.getDimension() === 2 && !piece.isEmpty() && !grown(piece, -TOLERANCE / 2).isEmpty(),
      ),
    );
  },
};

/** Both must be valid, and in one system. Shapes of different kinds never overlap. */
export function overlapOf(a: Shape, b: Shape): Overlap | null {
  const kind = kindOf(a.type);
  if (kind !== kindOf(b.type)) return null;
  const { enter, leave } = localPlane(a);
  const [first, second] = [mapPositions(a, enter), mapPositions(b, enter)];
  const [[west, south, east, north], other] = [boundsOf(first), boundsOf(second)];
  if (Math.max(west - other[2], other[0] - east, south - other[3], other[1] - north) > TOLERANCE) return null;
  const common = joinGeometries(IN_COMMON[kind](first, second));
  if (!common) return null;
  const shape = { srid: a.srid, ...mapPositions(common, leave) };
  const { area, length } = measure(shape);
  return { shape, size: kind === 'polygon' ? area : length };
}
