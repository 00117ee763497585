import {
  type Bounds,
  type GeometryType,
  isMulti,
  kindOf,
  type Part,
  partsOf,
  positionsOf,
  type Shape,
} from '../../../src-shared/geometry/shape';

const WKB_CODES = { point: 1, line: 2, polygon: 3 };
const MULTI = 3;
const WITH_HEIGHTS = 1000;
const LITTLE_ENDIAN = 1;
const WITH_ENVELOPE = 0b10;

export const hasHeights = (shape: Shape): boolean => positionsOf(shape).some((position) => position.length > 2);

/** A shape as a GeoPackage stores it: a header with its system and bounds, and then ISO well-known binary. */
export function geometryBlob(shape: Shape, [west, south, east, north]: Bounds, heights: boolean): Buffer {
  const parts = partsOf(shape);
  const lists = parts.flat();
  const most = 49 + parts.length * 9 + lists.reduce((sum, list) => sum + 4 + list.length * 24, 0);
  const blob = Buffer.alloc(most);
  let at = blob.write('GP\0');
  const whole = (number: number): void => void (at = blob.writeUInt32LE(number, at));
  const real = (number: number): void => void (at = blob.writeDoubleLE(number, at));
  const start = (type: GeometryType, multi: boolean): void => {
    at = blob.writeUInt8(LITTLE_ENDIAN, at);
    whole(WKB_CODES[kindOf(type)] + (multi ? MULTI : 0) + (heights ? WITH_HEIGHTS : 0));
  };
  const writePart = (part: Part): void => {
    const kind = kindOf(shape.type);
    start(shape.type, false);
    if (kind === 'polygon') whole(part.length);
    for (const list of part) {
      if (kind !== 'point') whole(list.length);
      for (const [x, y, z = NaN] of list) {
        real(x);
        real(y);
        if (heights) real(z);
      }
    }
  };

  at = blob.writeUInt8(LITTLE_ENDIAN | WITH_ENVELOPE, at);
  whole(shape.srid);
  [west, east, south, north].forEach(real);
  if (isMulti(shape.type)) {
    start(shape.type, true);
    whole(parts.length);
  }
  parts.forEach(writePart);
  return blob.subarray(0, at);
}
