// The usual libraries lose data here: one drops heights, and the other drops a ring that runs the wrong way round.
import { FieldstoneError } from '../../../src-shared/errors';
import { fromParts, type Geometry, type Part, type Position } from '../../../src-shared/geometry/shape';

const HEADER = 100;
const KINDS = { point: 1, line: 3, polygon: 5, multipoint: 8 };

function isClockwise(ring: Position[]): boolean {
  const [originX = 0] = ring[0] ?? [];
  return (
    ring.reduce((sum, [x, y], index) => {
      const [lastX, lastY] = ring.at(index - 1) ?? [x, y];
      return sum + (x + lastX - 2 * originX) * (y - lastY);
    }, 0) < 0
  );
}

function surrounds(ring: Position[], [x, y]: Position): boolean {
  return ring.reduce((isInside, [ax, ay], index) => {
    const [bx, by] = ring.at(index - 1) ?? [ax, ay];
    return ay > y !== by > y && x < ((bx - ax) * (y - ay)) / (by - ay) + ax ? !isInside : isInside;
  }, false);
}

/** A hole may touch its outer ring, so most of its corners decide. */
const holds = (outer: Position[], inner: Position[]): boolean =>
  inner.slice(0, 9).filter((position) => surrounds(outer, position)).length * 2 > Math.min(9, inner.length);

/** Outer rings run clockwise. Any other ring is a hole in the innermost that holds it, or else a part of its own. */
function polygonsOf(rings: Position[][]): Part[] {
  if (rings.length === 1) return [rings];
  const parts: Part[] = rings.filter(isClockwise).map((ring) => [ring]);
  for (const ring of rings.filter((each) => !isClockwise(each))) {
    const around = parts.filter(([outer = []]) => holds(outer, ring));
    const innermost = around.find(
      ([outer = []]) => !around.some(([other = []]) => other !== outer && holds(outer, other)),
    );
    if (innermost) innermost.push(ring);
    else parts.push([ring]);
  }
  return parts;
}

function shapeIn(record: Buffer): Geometry | null {
  const type = record.readInt32LE(0);
  const [kind, hasHeights] = [type % 10, type > 10 && type < 20];
  if (type === 0) return null;
  if (type > 30 || !Object.values(KINDS).includes(kind))
    throw new RangeError(`it has shapes of type ${type}, which are not points, lines or polygons`);
  const number = (at: number): number => record.readDoubleLE(at);
  if (kind === KINDS.point)
    return { type: 'Point', coordinates: hasHeights ? [number(4), number(12), number(20)] : [number(4), number(12)] };

  const partCount = kind === KINDS.multipoint ? 0 : record.readUInt32LE(36);
  const count = record.readUInt32LE(kind === KINDS.multipoint ? 36 : 40);
  const first = kind === KINDS.multipoint ? 40 : 44 + 4 * partCount;
  if (first + 16 * count > record.length) throw new RangeError('a shape is cut short');
  const positions = Array.from({ length: count }, (_, index): Position => {
    const at = first + 16 * index;
    return hasHeights
      ? [number(at), number(at + 8), number(first + 16 * count + 16 + 8 * index)]
      : [number(at), number(at + 8)];
  });
  if (kind === KINDS.multipoint) return { type: 'MultiPoint', coordinates: positions };
  const starts = Array.from({ length: partCount }, (_, index) => record.readUInt32LE(44 + 4 * index));
  const lists = starts.map((start, index) => positions.slice(start, starts[index + 1]));
  return kind === KINDS.line
    ? { type: 'MultiLineString', coordinates: lists }
    : fromParts('MultiPolygon', polygonsOf(lists));
}

/** The shapes of a `.shp` file, in the order of its table's rows. `index` is the `.shx`, which skips what edits left behind. */
export function* shapesIn(bytes: Buffer, index: Buffer | undefined, fileName: string): Generator<Geometry | null> {
  try {
    let at = HEADER;
    for (let entry = HEADER; index ? entry < index.length : at < bytes.length; entry += 8) {
      if (index) at = 2 * index.readUInt32BE(entry);
      const end = at + 8 + 2 * bytes.readUInt32BE(at + 4);
      if (end > bytes.length) throw new RangeError('it is cut short');
      yield shapeIn(bytes.subarray(at + 8, end));
      at = end;
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new FieldstoneError(
      'bad_file',
      `${fileName} cannot be read, since ${'code' in error ? 'it is cut short' : error.message}.`,
    );
  }
}
