import geographiclib from 'geographiclib-geodesic';
import { unprojection } from './reproject';
import { kindOf, partsOf, type Position, type Shape } from './shape';
import { type CoordinateSystem, requireSystem } from './systems';

export interface Measures {
  /** In square metres. 0 for points and lines. */
  area: number;
  /** In metres: a line's length, or that of a polygon's outline and holes. */
  length: number;
}

function onGrid(list: Position[], unit: number): Measures {
  const [originX, originY] = list[0] ?? [0, 0];
  let [lastX, lastY, twiceArea, length] = [0, 0, 0, 0];
  for (const position of list) {
    // From the first corner, since products of whole northings would lose the last digits.
    const [x, y] = [position[0] - originX, position[1] - originY];
    twiceArea += lastX * y - x * lastY;
    length += Math.hypot(x - lastX, y - lastY);
    [lastX, lastY] = [x, y];
  }
  return { area: (Math.abs(twiceArea) / 2) * unit * unit, length: length * unit };
}

function onEllipsoid(list: Position[], system: CoordinateSystem, isRing: boolean): Measures {
  const [a = 0, b = 0] = system.datum.figure.match(/[\d.]+/g)?.map(Number) ?? [];
  const path = new geographiclib.Geodesic.Geodesic(a, (a - b) / a).Polygon(!isRing);
  for (const [x, y] of list) {
    const [longitude, latitude] = unprojection(system).forward([x, y]);
    path.AddPoint(latitude, longitude);
  }
  const { area = 0, perimeter } = path.Compute(false, true);
  return { area: Math.abs(area), length: perimeter };
}

/** A survey grid is measured on, as its plans are. Degrees, and world maps that stretch distances, are not. */
export function isMeasuredOnGrid(system: CoordinateSystem): boolean {
  return !system.geographic && !/\+proj=(?:merc|eqc|cea|eqearth) /.test(system.definition);
}

/** Heights do not count. */
export function measure(shape: Shape): Measures {
  const kind = kindOf(shape.type);
  const total = { area: 0, length: 0 };
  if (kind === 'point') return total;
  const system = requireSystem(shape.srid);
  for (const part of partsOf(shape)) {
    for (const [index, list] of part.entries()) {
      const { area, length } = isMeasuredOnGrid(system)
        ? onGrid(list, system.unit)
        : onEllipsoid(list, system, kind === 'polygon');
      if (kind === 'polygon') total.area += index === 0 ? area : -area;
      total.length += length;
    }
  }
  return total;
}
