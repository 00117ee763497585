import { quoted } from '../text/wording';
import { joinGeometries, readGeoJson } from './geojson';
import {
  type Geometry,
  isMulti,
  kindOf,
  type Part,
  partsOf,
  type Position,
  positionsOf,
  type Shape,
  ShapeError,
} from './shape';

const TAG = /^(GEOMETRYCOLLECTION|(?:MULTI)?(?:POINT|LINESTRING|POLYGON))(ZM|Z|M)?$/;
const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:E[+-]?\d+)?$/;
const DEEPEST = 8;

class Tokens {
  private readonly tokens: RegExpExecArray[];
  private at = 0;

  constructor(
    text: string,
    private readonly offset: number,
  ) {
    this.tokens = [...text.toUpperCase().matchAll(/[(),]|[^\s(),]+/g)];
  }

  peek(): string {
    return this.tokens[this.at]?.[0] ?? '';
  }

  next(): string {
    return this.tokens[this.at++]?.[0] ?? '';
  }

  take(token: string): boolean {
    return this.peek() === token && this.next() === token;
  }

  fail(wanted: string): never {
    const token = this.tokens[this.at];
    throw new ShapeError(
      token
        ? `The WKT has ${quoted(token[0])} at character ${this.offset + token.index + 1}, where ${wanted} should be.`
        : `The WKT ends where ${wanted} should be. It may have been cut short.`,
    );
  }

  /** Items in brackets, parted by commas. */
  list<T>(item: () => T): T[] {
    if (this.take('EMPTY')) return [];
    if (!this.take('(')) this.fail('an opening bracket');
    const items = [item()];
    while (this.take(',')) items.push(item());
    if (!this.take(')')) this.fail('a comma or a closing bracket');
    return items;
  }
}

function readGeometry(tokens: Tokens, depth: number): Geometry | null {
  const [, type, suffix] = TAG.exec(tokens.peek()) ?? [];
  if (type === undefined || depth > DEEPEST) return tokens.fail('POINT, LINESTRING or POLYGON');
  tokens.next();
  const extra = suffix ?? ['ZM', 'Z', 'M'].find((each) => tokens.take(each));
  if (type === 'GEOMETRYCOLLECTION')
    return joinGeometries(tokens.list(() => readGeometry(tokens, depth + 1)).flatMap((member) => member ?? []));

  const position = (): number[] => {
    const numbers: number[] = [];
    while (numbers.length < 4 && NUMBER.test(tokens.peek())) numbers.push(Number(tokens.next()));
    return numbers.length < 2 ? tokens.fail('a number') : numbers.slice(0, extra === 'M' ? 2 : 3);
  };
  const point = (): number[] => {
    const [first = [], ...others] = tokens.list(position);
    if (others.length > 0) throw new ShapeError('A POINT has one position. Several make a MULTIPOINT.');
    return first;
  };
  const line = (): number[][] => tokens.list(position);
  // The points of a MULTIPOINT are written with brackets and without.
  const member = (): number[] => (NUMBER.test(tokens.peek()) ? position() : point());
  const part: () => unknown = type.endsWith('POLYGON')
    ? () => tokens.list(line)
    : type.endsWith('LINESTRING')
      ? line
      : type === 'POINT'
        ? point
        : member;
  return readGeoJson({ type, coordinates: type.startsWith('MULTI') ? tokens.list(part) : part() });
}

export function looksLikeWkt(text: string): boolean {
  return /^\s*(?:SRID\s*=|GEOMETRYCOLLECTION|(?:MULTI)?(?:POINT|LINESTRING|POLYGON)\s*(?:ZM|Z|M)?\s*(?:\(|EMPTY))/i.test(
    text,
  );
}

/** Reads WKT, or EWKT with its `SRID=…;`. The geometry is null if it is empty. */
export function readWkt(text: string): { geometry: Geometry | null; srid?: number } {
  const [prefix = '', srid] = /^\s*SRID\s*=\s*(\d+)\s*;/i.exec(text) ?? [];
  const tokens = new Tokens(text.slice(prefix.length), prefix.length);
  const geometry = readGeometry(tokens, 0);
  if (tokens.peek() !== '') tokens.fail('the end');
  // PostGIS writes 0 for a system that it was not told.
  return Number(srid) > 0 ? { geometry, srid: Number(srid) } : { geometry };
}

export function writeWkt(geometry: Geometry): string {
  const { type } = geometry;
  const list = (positions: Position[]): string => `(${positions.map((position) => position.join(' ')).join(', ')})`;
  const part = (lists: Part): string =>
    kindOf(type) === 'polygon' ? `(${lists.map(list).join(', ')})` : list(lists.flat());
  const parts = partsOf(geometry).map(part).join(', ');
  const heights = positionsOf(geometry).every((position) => position.length > 2) ? ' Z' : '';
  return `${type.toUpperCase()}${heights} ${isMulti(type) ? `(${parts})` : parts}`;
}

export function writeEwkt(shape: Shape): string {
  return `SRID=${shape.srid};${writeWkt(shape)}`;
}
