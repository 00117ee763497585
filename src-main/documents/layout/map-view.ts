import { isMeasuredOnGrid } from '../../../src-shared/geometry/measure';
import { unprojection } from '../../../src-shared/geometry/reproject';
import {
  boundsOf,
  firstPosition,
  kindOf,
  mapPositions,
  type Position,
  type Shape,
} from '../../../src-shared/geometry/shape';
import { requireSystem } from '../../../src-shared/geometry/systems';
import { MM } from '../../pdf/pdf-file';

export type Point = [x: number, y: number];

const POINTS_A_METRE = 1000 * MM;
const SCALES = [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 7.5, 10];
const LARGEST_SCALE = 100;
const POINT_SCALE = 1000;
/** Kept clear around the shape, for the corners' numbers, the scale bar and a glimpse of the neighbours. */
const CLEAR = 13 * MM;
const [EQUATOR, FLATTENING] = [6_378_137, 1 / 298.257];

/** Metres east and north. A survey grid is drawn as it is, and anything else on a plane that touches the ground at the shape. */
function planeOf(shape: Shape): { to(position: Position): Point; from(point: Point): Point } {
  const system = requireSystem(shape.srid);
  const { unit } = system;
  if (isMeasuredOnGrid(system) && !system.definition.includes('+axis='))
    return { to: ([x, y]) => [x * unit, y * unit], from: ([x, y]) => [x / unit, y / unit] };
  const { forward, inverse } = unprojection(system);
  const [firstX, firstY] = firstPosition(shape);
  const [longitude, latitude] = forward([firstX, firstY]);
  const radians = Math.PI / 180;
  const squared = FLATTENING * (2 - FLATTENING);
  const bulge = 1 - squared * Math.sin(latitude * radians) ** 2;
  const east = (EQUATOR / Math.sqrt(bulge)) * Math.cos(latitude * radians) * radians;
  const north = ((EQUATOR * (1 - squared)) / bulge ** 1.5) * radians;
  return {
    to([x, y]) {
      const [ownLongitude, ownLatitude] = forward([x, y]);
      return [(((ownLongitude - longitude + 540) % 360) - 180) * east, (ownLatitude - latitude) * north];
    },
    from: ([x, y]) => inverse([longitude + x / east, Math.max(-90, Math.min(90, latitude + y / north))]),
  };
}

/** A frame with a shape in its middle, north up, at the largest round scale that fits. */
export class MapView {
  /** 500 for 1:500. */
  readonly scale: number;
  readonly pointsAMetre: number;
  private readonly plane: ReturnType<typeof planeOf>;
  private readonly centre: Point;

  constructor(
    shape: Shape,
    readonly width: number,
    readonly height: number,
  ) {
    this.plane = planeOf(shape);
    const [west, south, east, north] = boundsOf(mapPositions(shape, this.plane.to));
    this.centre = [(west + east) / 2, (south + north) / 2];
    const room = (side: number): number => Math.max(side - 2 * CLEAR, side / 2);
    const exact = Math.max((east - west) / room(width), (north - south) / room(height)) * POINTS_A_METRE;
    const least = Math.max(exact, kindOf(shape.type) === 'point' ? POINT_SCALE : LARGEST_SCALE);
    const power = 10 ** Math.floor(Math.log10(least));
    this.scale = (SCALES.find((step) => step * power >= least) ?? 10) * power;
    this.pointsAMetre = POINTS_A_METRE / this.scale;
  }

  /** From the frame's top left. */
  place(position: Position): Point {
    const [x, y] = this.plane.to(position);
    const { centre, pointsAMetre, width, height } = this;
    return [width / 2 + (x - centre[0]) * pointsAMetre, height / 2 - (y - centre[1]) * pointsAMetre];
  }

  /** The frame's corners in the shape's system. */
  outline(): Position[] {
    const [across, up] = [this.width / 2 / this.pointsAMetre, this.height / 2 / this.pointsAMetre];
    const [x, y] = this.centre;
    return [-across, across].flatMap((east) => [-up, up].map((north) => this.plane.from([x + east, y + north])));
  }
}
