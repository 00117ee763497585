import { rowOf, rowsOf } from './epsg/tables';
import { type Bounds, ShapeError, WGS_84 } from './shape';

/** A way from a datum to WGS 84, for one region. */
export interface DatumShift {
  /** In metres. */
  accuracy: number;
  region: Bounds;
  /** Three or seven Helmert parameters, as `+towgs84` takes them. */
  parameters: number[];
}

export interface Datum {
  /** Systems with the same key need no shift between them. */
  key: string;
  /** The ellipsoid, in PROJ's terms. */
  figure: string;
  /** The most accurate first. With none, its latitudes and longitudes are taken for WGS 84's. */
  shifts: DatumShift[];
}

export interface CoordinateSystem {
  /** Null for a system that a file defines for itself. */
  code: number | null;
  name: string;
  /** Its coordinates are longitude and latitude. */
  geographic: boolean;
  /** The size of its unit: in degrees for a geographic system, and otherwise in metres. */
  unit: number;
  /** Where it is meant to be used. */
  areaName: string;
  /** In degrees. West is greater than east for an area across the 180th meridian. */
  area: Bounds;
  deprecated: boolean;
  /** The definition as OGC WKT 1. */
  wkt: string;
  /** What proj4 needs to turn its coordinates into the datum's longitude and latitude. */
  definition: string;
  datum: Datum;
}

export const WORLD: Bounds = [-180, -90, 180, 90];

const numbersIn = (text: string): number[] => text.split(',').map(Number);

function readHead([code, name = '', area = '', deprecated]: string[]) {
  const [, areaName = '', box = ''] = rowOf('areas', area) ?? [];
  return { code: Number(code), name, areaName, area: numbersIn(box) as Bounds, deprecated: deprecated === '1' };
}

function readGeographic(row: string[]): CoordinateSystem {
  const [terms = '', unit, shifts = '', , wkt = ''] = row.slice(4);
  const datum = {
    key: String(row[0]),
    figure: terms.replace(/ \+pm=\S+/, ''),
    shifts: (shifts.match(/\S+/g) ?? []).map(numbersIn).map(([accuracy = 0, ...rest]) => ({
      accuracy,
      region: rest.slice(0, 4) as Bounds,
      parameters: rest.slice(4),
    })),
  };
  return { ...readHead(row), geographic: true, unit: Number(unit), wkt, definition: `+proj=longlat ${terms}`, datum };
}

function readProjected(row: string[]): CoordinateSystem {
  const [baseCode, terms = '', unit, pattern = '', numbers = ''] = row.slice(4);
  const base = requireSystem(Number(baseCode));
  const head = readHead(row);
  const parameters = numbers.split(',');
  const tail = rowOf('patterns', pattern)?.[1]?.replaceAll('#', () => parameters.shift() ?? '');
  return {
    ...head,
    geographic: false,
    unit: Number(unit),
    wkt: `PROJCS["${head.name}",${base.wkt.replaceAll(/AXIS\[.*?\],/g, '')},${tail},AUTHORITY["EPSG","${head.code}"]]`,
    definition: / \+[aR]=/.test(terms) ? terms : base.definition.replace('+proj=longlat', terms),
    datum: base.datum,
  };
}

/** The tables never change, so what was read from them is kept. */
const read = new Map<number, CoordinateSystem>();

export function systemOf(code: number): CoordinateSystem | undefined {
  const known = read.get(code);
  if (known) return known;
  const geographic = rowOf('geographic', code);
  const projected = geographic ? undefined : rowOf('projected', code);
  const system = geographic ? readGeographic(geographic) : projected && readProjected(projected);
  if (system) read.set(code, system);
  return system;
}

/** Takes a code or a system, so that callers may give either. */
export function requireSystem(system: number | CoordinateSystem): CoordinateSystem {
  const found = typeof system === 'number' ? systemOf(system) : system;
  if (!found) throw new ShapeError(`Fieldstone does not know the coordinate system EPSG:${String(system)}.`);
  return found;
}

/** `Arc 1960 / UTM zone 37S (EPSG:21037)`. */
export function systemLabel({ name, code }: CoordinateSystem): string {
  return code === null ? name : `${name} (EPSG:${code})`;
}

const wordsOf = (text: string): string[] =>
  text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z]+|\d+/g) ?? [];

let searchable: { code: string; title: string; all: string; isDeprecated: boolean }[] | undefined;

/** Each system's words, with a space before each. */
function searchIndex(): NonNullable<typeof searchable> {
  if (searchable) return searchable;
  const areas = new Map(rowsOf('areas').map(([key, name = '']) => [key, wordsOf(name).join(' ')]));
  return (searchable = [...rowsOf('geographic'), ...rowsOf('projected')].map(
    ([code = '', name = '', area, deprecated]) => {
      const title = ` ${wordsOf(name).join(' ')} `;
      return { code, title, all: ` ${code}${title}${areas.get(area)}`, isDeprecated: deprecated === '1' };
    },
  ));
}

/** Finds systems by code, or by words of their name and of where they are used: `21037`, `utm 37s kenya`. */
export function searchSystems(query: string, limit = 50): CoordinateSystem[] {
  const words = wordsOf(query).filter((word) => word !== 'epsg');
  if (words.length === 0) return [requireSystem(WGS_84)];
  const phrase = words.join(' ');
  const ranked = searchIndex().flatMap(({ code, title, all, isDeprecated }) => {
    if (code === phrase) return [{ code, rank: 0 }];
    if (!words.every((word) => all.includes(` ${word}`))) return [];
    const fits = [
      title === ` ${phrase} `,
      title.includes(` ${phrase} `),
      words.every((word) => title.includes(` ${word} `)),
    ];
    return [{ code, rank: 4 - fits.filter(Boolean).length + (isDeprecated ? 4 : 0) }];
  });
  return ranked
    .sort((a, b) => a.rank - b.rank)
    .slice(0, limit)
    .map(({ code }) => requireSystem(Number(code)));
}
