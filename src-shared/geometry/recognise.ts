import proj4 from 'proj4';
import { propertyOf } from '../json';
import { rowsOf } from './epsg/tables';
import { unprojection } from './reproject';
import { ShapeError, WEB_MERCATOR } from './shape';
import { type CoordinateSystem, type Datum, requireSystem, systemOf, WORLD } from './systems';

/** `D_Arc_1960` and `Arc 1960` are one name. */
const plain = (name: string): string =>
  name
    .toLowerCase()
    .replace(/^(?:d|gcs)_/, '')
    .replace(/[^a-z\d]/g, '');

const named = (wkt: string, keyword: string): string =>
  new RegExp(`\\b(?:${keyword})\\s*\\[\\s*"([^"]*)"`, 'i').exec(wkt)?.[1] ?? '';

const numberAfterName = (wkt: string, keyword: string): number =>
  Number(new RegExp(`\\b(?:${keyword})\\s*\\[\\s*"[^"]*"\\s*,\\s*([^,\\]]+)`, 'i').exec(wkt)?.[1]);

/** The first projected or geographic system in the text, which leaves out a system of heights beside it. */
function horizontalPart(wkt: string): string {
  const start = wkt.search(/\b(?:PROJCS|GEOGCS|PROJCRS|GEOGCRS|GEODCRS)\s*\[/i);
  let depth = 0;
  for (const { 0: token, index } of wkt.slice(Math.max(start, 0)).matchAll(/"[^"]*"|[[\]]/g)) {
    if (token === '[') depth += 1;
    else if (token === ']' && --depth === 0 && start >= 0) return wkt.slice(start, start + index + 1);
  }
  throw new ShapeError('This does not define a geographic or projected coordinate system.');
}

/** The EPSG geographic system with the datum and the prime meridian that the text names. */
function baseOf(wkt: string): CoordinateSystem | undefined {
  const datum = plain(named(wkt, 'DATUM|ENSEMBLE'));
  const title = plain(named(wkt, 'GEOGCS|GEOGCRS|GEODCRS|BASEGEOGCRS|BASEGEODCRS'));
  const meridianOf = (text: string): string => plain(named(text, 'PRIMEM')) || 'greenwich';
  const radiusOf = (text: string): number => numberAfterName(text, 'SPHEROID|ELLIPSOID');
  const rows = rowsOf('geographic').filter(([, name = '', , , , , , aliases = '', own = '']) => {
    const names = [name, named(own, 'DATUM'), ...aliases.split('|')].filter(Boolean).map(plain);
    return (
      (names.includes(datum) || names.includes(title)) &&
      meridianOf(own) === meridianOf(wkt) &&
      Math.abs(radiusOf(own) - radiusOf(wkt)) < 0.5
    );
  });
  const row = rows.find(([, , , deprecated]) => !deprecated) ?? rows[0];
  return row && requireSystem(Number(row[0]));
}

/** The system as the text itself defines it. */
function defined(wkt: string, base: CoordinateSystem | undefined): CoordinateSystem {
  const name = named(wkt, '\\w+').replaceAll('_', ' ');
  const stated = /TOWGS84\s*\[([^\]]*)\]/i.exec(wkt)?.[1]?.split(',').map(Number);
  // The shift is a step of its own, so proj4 must not find one in the text, by its numbers or by the datum's name.
  const definition = wkt.replace(/,\s*TOWGS84\s*\[[^\]]*\]/i, '').replace(/\b(DATUM\s*\[\s*)"[^"]*"/i, '$1"none"');
  let projection: unknown;
  try {
    projection = new proj4.Proj(definition);
  } catch {
    throw new ShapeError(`Fieldstone cannot compute the coordinate system “${name}”.`);
  }
  const setting = (key: string): number => Number(propertyOf(projection, key));
  const figure = `+a=${setting('a')} +b=${setting('b')}`;
  const shifts = stated ? [{ accuracy: NaN, region: WORLD, parameters: stated }] : [];
  const datum: Datum = base && (!stated || base.datum.shifts.length > 0) ? base.datum : { key: wkt, figure, shifts };
  const common = { code: null, name, areaName: '', area: WORLD, deprecated: false, wkt, datum };
  if (/^PROJ/i.test(wkt)) return { ...common, geographic: false, unit: setting('to_meter') || 1, definition };
  const unit = Number(((numberAfterName(wkt, 'UNIT') * 180) / Math.PI).toPrecision(10)) || 1;
  const meridian = numberAfterName(wkt, 'PRIMEM') || 0;
  return { ...common, geographic: true, unit, definition: `+proj=longlat ${figure} +pm=${meridian}` };
}

/** Both give the same coordinates, to a centimetre, at two places in the area of the known one. */
function agree(known: CoordinateSystem, other: CoordinateSystem): boolean {
  const [west, south, east, north] = known.area;
  const width = east >= west ? east - west : 0;
  return [0.3, 0.6].every((share) => {
    const place: [number, number] = [west + width * share, south + (north - south) * share];
    const [a, b] = [unprojection(known).inverse(place), unprojection(other).inverse(place)];
    return Math.hypot(a[0] - b[0], a[1] - b[1]) < (known.geographic ? 1e-7 : 0.01);
  });
}

/** Signs, and the ones and right angles that turn axes, do not count. The unit does. */
function hasParametersOf(wkt: string, known: string): boolean {
  const numbersIn = (text: string): number[] =>
    Array.from(text.matchAll(/(?:PARAMETER|UNIT)\["[^"]*",\s*-?([\d.]+)/gi), ([, number]) => Number(number));
  const within = (some: number[], all: number[]): boolean =>
    some.every((number) => [0, 1, 90, ...all].some((each) => Math.abs(each - number) < 1e-7));
  return within(numbersIn(wkt), numbersIn(known)) && within(numbersIn(known), numbersIn(wkt));
}

/** Chooses among systems that differ only in their name or in the order of their axes. */
function sharedWords(a: string, b: string): number {
  const [first = [], second = []] = [a, b].map((name): string[] => name.toLowerCase().match(/[a-z]+|\d+/g) ?? []);
  return new Set(first.filter((word) => second.includes(word))).size / (first.length + second.length);
}

/**
 * The system that a `.prj` file or a GeoPackage defines, in OGC's WKT 1 or 2 or in ESRI's dialect. One that matches
 * no EPSG system has no code, and can still be reprojected from. Throws a `ShapeError` if it cannot be used.
 */
export function systemFromWkt(text: string): CoordinateSystem {
  const wkt = horizontalPart(text);
  const code = /(?:AUTHORITY|ID)\s*\[\s*"EPSG"\s*,\s*"?(\d+)"?\s*\]\s*\]$/i.exec(wkt)?.[1];
  const declared = systemOf(Number(code));
  if (declared) return declared;

  // ESRI's text for Web Mercator differs from the ellipsoid's Mercator by a name alone.
  if (/Mercator_Auxiliary_Sphere/i.test(wkt) && /Web_Mercator/i.test(wkt)) return requireSystem(WEB_MERCATOR);

  const base = baseOf(wkt);
  const own = defined(wkt, base);
  if (!base) return own;
  const candidates = own.geographic
    ? [base]
    : rowsOf('projected')
        .filter((row) => Number(row[4]) === base.code)
        .map(([each]) => requireSystem(Number(each)));
  // ESRI writes grids that count south or west in a way of its own, which proj4js takes for another grid.
  const namesake = candidates.find(
    ({ name, wkt: its }) => plain(name) === plain(own.name) && hasParametersOf(wkt, its),
  );
  const likeness = (known: CoordinateSystem): number => sharedWords(known.name, own.name) - Number(known.deprecated);
  return namesake ?? candidates.sort((a, b) => likeness(b) - likeness(a)).find((known) => agree(known, own)) ?? own;
}
