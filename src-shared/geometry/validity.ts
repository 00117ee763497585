import IsValidOp from 'jsts/org/locationtech/jts/operation/valid/IsValidOp.js';
import Reason from 'jsts/org/locationtech/jts/operation/valid/TopologyValidationError.js';
import { measure } from './measure';
import { positionText } from './range';
import { kindOf, partsOf, type Position, samePlace, type Shape } from './shape';
import { requireSystem } from './systems';
import { toFigure } from './topology';

/** What is wrong with a shape. The message names the place too. */
export interface Fault {
  message: string;
  /** In the shape's own system. */
  at: Position;
}

/** A polygon that is on average thinner than this, in metres, is a line with rounding errors. */
const THINNEST = 0.0005;

const REASONS = new Map<unknown, string>([
  [Reflect.get(Reason, 'HOLE_OUTSIDE_SHELL'), 'A hole lies outside the outline'],
  [Reflect.get(Reason, 'NESTED_HOLES'), 'One hole lies inside another'],
  [Reflect.get(Reason, 'DISCONNECTED_INTERIOR'), 'The holes cut the polygon in two'],
  [Reflect.get(Reason, 'SELF_INTERSECTION'), 'The boundary crosses itself'],
  [Reflect.get(Reason, 'RING_SELF_INTERSECTION'), 'The boundary touches itself'],
  [Reflect.get(Reason, 'NESTED_SHELLS'), 'One part lies inside another'],
  [Reflect.get(Reason, 'DUPLICATE_RINGS'), 'The same boundary is given twice'],
]);

export function distinctCount(list: Position[]): number {
  return list.filter((position, index) => index === 0 || !samePlace(position, list[index - 1])).length;
}

/** The first thing that makes a shape invalid, by the rules of OGC Simple Features. A line may cross itself. */
export function faultOf(shape: Shape): Fault | null {
  const kind = kindOf(shape.type);
  if (kind === 'point') return null;
  const fault = (reason: string, [x, y]: Position = [0, 0]): Fault => ({
    message: `${reason} at ${positionText([x, y], requireSystem(shape.srid))}.`,
    at: [x, y],
  });
  const parts = partsOf(shape);
  const short = parts.flat().find((list) => distinctCount(list) < (kind === 'line' ? 2 : 4));
  if (short)
    return fault(
      kind === 'line'
        ? 'A line needs two different points, and has only the one'
        : 'A polygon needs three different corners, and has fewer',
      short[0],
    );
  if (kind === 'line') return null;

  const error = new IsValidOp(toFigure(shape)).getValidationError() as Reason | null;
  if (error) {
    const { x, y } = error.getCoordinate() as { x: number; y: number };
    return fault(REASONS.get(error.getErrorType()) ?? 'The polygon is not valid', [x, y]);
  }
  const flat = parts.find((coordinates) => {
    const { area, length } = measure({ srid: shape.srid, type: 'Polygon', coordinates });
    return (2 * area) / length < THINNEST;
  });
  return flat ? fault('The corners lie in a line, and enclose no area', flat[0]?.[0]) : null;
}
