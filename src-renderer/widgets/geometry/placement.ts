import { fromMercator, toMercator } from '../../../src-shared/geometry/mercator';
import { transformer } from '../../../src-shared/geometry/reproject';
import {
  firstPosition,
  type Geometry,
  mapPositions,
  partsOf,
  type Position,
  positionsOf,
  type Shape,
  WGS_84,
} from '../../../src-shared/geometry/shape';
import { requireSystem } from '../../../src-shared/geometry/systems';

/** In metres. A corner that is this close to a side was snapped to it. */
const ON_A_SIDE = 1e-5;

/** A shape in the map's plane. */
export function onMap(shape: Shape): Geometry {
  const toDegrees = transformer(shape.srid, WGS_84, firstPosition(shape));
  return mapPositions(shape, (position) => toMercator(toDegrees(position)));
}

/** A place on the map in a system, to a millimetre: a pointer is no finer than that. */
export function offMap(place: Position, srid: number, near = place): Position {
  const scale = requireSystem(srid).geographic ? 1e8 : 1e3;
  const [x, y] = fromMercator(place);
  const longitude = Math.abs(x) > 180 ? (((x % 360) + 540) % 360) - 180 : x;
  const [east, north] = transformer(WGS_84, srid, fromMercator(near))([longitude, y]);
  return [Math.round(east * scale) / scale + 0, Math.round(north * scale) / scale + 0];
}

type Side = Record<'from' | 'to' | 'exactFrom' | 'exactTo', Position>;

function sidesOf(shape: Shape): Side[] {
  const exact = partsOf(shape).flat();
  return partsOf(onMap(shape))
    .flat()
    .flatMap((list, index) =>
      list.slice(1).map((to, at) => ({
        from: list[at] ?? to,
        to,
        exactFrom: exact[index]?.[at] ?? to,
        exactTo: exact[index]?.[at + 1] ?? to,
      })),
    );
}

/** A side that is straight on the survey's grid is not quite so on the map, so the place is found on the grid. */
function alongSide([x, y]: Position, { from, to, exactFrom, exactTo }: Side): Position | undefined {
  const [east, north] = [to[0] - from[0], to[1] - from[1]];
  const share = ((x - from[0]) * east + (y - from[1]) * north) / (east * east + north * north);
  if (!(share > 0 && share < 1) || Math.hypot(from[0] + share * east - x, from[1] + share * north - y) > ON_A_SIDE)
    return undefined;
  return [exactFrom[0] + share * (exactTo[0] - exactFrom[0]), exactFrom[1] + share * (exactTo[1] - exactFrom[1])];
}

/**
 * Takes what was drawn back into the field's system. A corner that was not moved keeps its surveyed coordinates to
 * the last digit, and one that was snapped takes its neighbour's.
 */
export function fromDrawing(drawn: Geometry, srid: number, own: Shape | null, neighbours: Shape[]): Shape {
  const corners = new Map<string, Position>();
  for (const shape of own ? [...neighbours, own] : neighbours) {
    const exact = positionsOf(shape);
    positionsOf(onMap(shape)).forEach((place, index) => {
      const position = exact[index] ?? place;
      corners.set(place.join(), shape === own ? position : [position[0], position[1]]);
    });
  }
  const sides = neighbours.flatMap(sidesOf);
  const near = firstPosition(drawn);
  const placed = (place: Position): Position => {
    const side = corners.has(place.join()) ? undefined : sides.find((each) => alongSide(place, each));
    return corners.get(place.join()) ?? (side && alongSide(place, side)) ?? offMap(place, srid, near);
  };
  return { srid, ...mapPositions(drawn, placed) };
}

/** A corner that was only moved keeps its height. */
export function withHeightsOf(before: Shape, moved: Shape): Shape {
  const old = positionsOf(before);
  if (old.length !== positionsOf(moved).length) return moved;
  let index = 0;
  return { srid: moved.srid, ...mapPositions(moved, ([x, y]) => [x, y, ...(old[index++]?.slice(2) ?? [])]) };
}
