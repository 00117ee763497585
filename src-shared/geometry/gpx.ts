import { SaxesParser } from 'saxes';
import { FieldstoneError, messageOf } from '../errors';
import { quoted } from '../text/wording';
import { fromParts, type Geometry, type Position } from './shape';

/** A waypoint, route or track. Its geometry is in WGS 84, with elevations as heights. */
export interface GpxItem {
  kind: 'waypoint' | 'route' | 'track';
  name: string;
  /** The line of the file on which it starts. */
  line: number;
  geometry: Geometry;
  /** Its plain elements by name, such as `name`, `desc`, `time` and `sym`. */
  properties: Record<string, string>;
}

const KINDS = new Map<string, GpxItem['kind']>([
  ['wpt', 'waypoint'],
  ['rte', 'route'],
  ['trk', 'track'],
]);
const POINTS = new Set(['wpt', 'rtept', 'trkpt']);
const DECIMAL = /^\s*[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?\s*$/i;

interface Open extends Pick<GpxItem, 'kind' | 'line'> {
  segments: Position[][];
  properties: Map<string, string>;
}

function finished({ kind, line, segments, properties }: Open): GpxItem[] {
  const parts = segments.filter((segment) => segment.length > 0).map((segment) => [segment]);
  if (parts.length === 0) return [];
  const type = kind === 'waypoint' ? 'Point' : parts.length > 1 ? 'MultiLineString' : 'LineString';
  const name = properties.get('name') ?? '';
  return [{ kind, name, line, geometry: fromParts(type, parts), properties: Object.fromEntries(properties) }];
}

/** Reads GPX 1.0 and 1.1. A route or track with no points is left out. */
export function readGpx(text: string, fileName = 'The file'): GpxItem[] {
  const start = Math.max(0, text.search(/[^\s\uFEFF]/));
  const skippedLines = text.slice(0, start).split('\n').length - 1;
  const parser = new SaxesParser();
  const items: GpxItem[] = [];
  const path: string[] = [];
  let open: Open | undefined;
  let content = '';
  const line = (): number => parser.line + skippedLines;
  const refuse = (why: string): never => {
    throw new FieldstoneError('bad_file', `${fileName}, line ${line()}: ${why}`);
  };
  const degrees = (given: string | undefined, name: string, limit: number): number =>
    DECIMAL.test(given ?? '') && Math.abs(Number(given)) <= limit
      ? Number(given) + 0
      : refuse(`${given ? quoted(given) : 'an empty value'} is not a ${name}, which runs from -${limit} to ${limit}.`);

  parser.on('error', (error) =>
    refuse(`this is not a whole GPX file (${messageOf(error).replace(/^[\d:]+ |\.$/g, '')}).`),
  );
  for (const event of ['text', 'cdata'] as const) parser.on(event, (piece) => (content += piece));
  parser.on('opentag', ({ name: qualified, attributes }) => {
    const name = qualified.replace(/^.*:/, '');
    if (path.length === 0 && name !== 'gpx') refuse(`this is not a GPX file, since it starts with <${name}>.`);
    const kind = path.length === 1 ? KINDS.get(name) : undefined;
    if (kind) open = { kind, line: line(), segments: [[]], properties: new Map() };
    path.push(name);
    content = '';
    if (path.includes('extensions')) return;
    if (name === 'trkseg') open?.segments.push([]);
    if (POINTS.has(name))
      open?.segments.at(-1)?.push([degrees(attributes.lon, 'longitude', 180), degrees(attributes.lat, 'latitude', 90)]);
  });
  parser.on('closetag', () => {
    const name = path.pop() ?? '';
    const point = open?.segments.at(-1)?.at(-1);
    if (point && name === 'ele' && POINTS.has(path.at(-1) ?? '') && DECIMAL.test(content))
      point[2] = Number(content) + 0;
    if (path.length === 2 && content.trim()) open?.properties.set(name, content.trim().normalize('NFC'));
    content = '';
    if (path.length !== 1 || !open) return;
    items.push(...finished(open));
    open = undefined;
  });
  // A receiver pads its file to the end of a block, and DOS ended one with Ctrl+Z.
  parser.write(text.slice(start, text.lastIndexOf('>') + 1 || undefined)).close();
  return items;
}
