import { spawnSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { measure } from '../../src-shared/geometry/measure';
import { toWgs84 } from '../../src-shared/geometry/reproject';
import { positionsOf } from '../../src-shared/geometry/shape';
import { exported, isInstalled } from '../exports/testing/exporting';
import { field, temporaryFolder } from '../testing/registry';
import { fileOf, hasRealFiles, ImportingRegistry, realFile } from './testing/importing';

const open = (shape = 'polygon', srid = 21_037, fields = [field('name')]) =>
  new ImportingRegistry({ fields: [...fields, field('plot', 'geometry', { shape, srid })] });

const OUTER = [
  [257_000, 9_857_000],
  [257_000, 9_857_100],
  [257_100.125, 9_857_100],
  [257_100, 9_857_000],
  [257_000, 9_857_000],
];
const HOLE = [
  [257_010, 9_857_010],
  [257_020, 9_857_010],
  [257_020, 9_857_020],
  [257_010, 9_857_010],
];
const ringText = (ring) => `(${ring.map((corner) => corner.join(' ')).join(', ')})`;
const WKT = `POLYGON (${ringText(OUTER)}, ${ringText(HOLE)})`;
const PLOT = { srid: 21_037, type: 'Polygon', coordinates: [OUTER, HOLE] };

function gdal(...args) {
  const { status, stdout, stderr } = spawnSync('ogr2ogr', args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

/** The furthest that two lists of WGS 84 shapes lie apart, in metres. */
function furthest(ours, theirs) {
  const [a, b] = [ours, theirs].map((shapes) =>
    shapes.flatMap((shape) => positionsOf(shape).toSorted((p, q) => p[0] - q[0])),
  );
  expect(a.length).toBe(b.length);
  return Math.max(...a.map(([x], index) => Math.abs(x - b[index][0]) * 111_000));
}

describe('shapes in a table', () => {
  it("are WKT in the field's own system, stored as given", async () => {
    const registry = open();
    const { notes } = await registry.import(
      `name;WKT\nA;${WKT}\nB;MULTIPOLYGON ((${ringText(OUTER)}, ${ringText(HOLE)}))`,
    );
    expect([registry.values().map(({ plot }) => plot), notes[0].message]).toEqual([
      [PLOT, PLOT],
      expect.stringContaining('Arc 1960'),
    ]);
  });

  it('are a latitude and a longitude, with decimal commas too', async () => {
    const registry = open('point', 4326);
    expect(
      await registry.problems('name;Latitude;Longitude\nA;-1,2921;36,8219\nB;;\nC;-1,5;', { skipInvalid: true }),
    ).toEqual(['4 plot: Give both coordinates, as numbers.']);
    expect(registry.values()).toEqual([
      { name: 'A', plot: { srid: 4326, type: 'Point', coordinates: [36.8219, -1.2921] } },
      { name: 'B' },
    ]);
  });

  it('need their system named when they are metres and the field takes degrees', async () => {
    const registry = open('polygon', 4326);
    expect(await registry.questions(`name;geom\nA;${WKT}`)).toMatchObject([{ setting: 'srid' }]);
    expect((await registry.read(`name;geom\nA;${WKT}`, { srid: 21_037 }))[0].plot.coordinates[0][0][0]).toBeCloseTo(
      36.817,
      2,
    );
  });

  it('are refused when they cross themselves, with a repair on offer', async () => {
    const registry = open('multipolygon');
    const text =
      'name;wkt\nA;POLYGON ((257000 9857000, 257010 9857010, 257010 9857000, 257000 9857010, 257000 9857000))';
    expect(await registry.import(text)).toMatchObject({
      repairable: 1,
      problems: [{ row: 2, field: 'plot', message: expect.stringContaining('257005, 9857005') }],
    });
    expect((await registry.read(text, { repair: true }))[0].plot.coordinates).toHaveLength(2);
  });

  it('may not overlap those of earlier rows where the field forbids it', async () => {
    const registry = new ImportingRegistry({
      fields: [field('name'), field('plot', 'geometry', { shape: 'polygon', srid: 21_037, overlap: 'forbid' })],
    });
    expect(await registry.problems(`name;wkt\nFirst;${WKT}\nSecond;${WKT}`)).toEqual([
      expect.stringMatching(/^3 .*First/),
    ]);
  });
});

it.each(['geojson', 'gpkg', 'kml'])('an export as %s imports to the same records', async (format) => {
  const fields = [field('name'), field('area', 'decimal'), field('seen', 'date'), field('sold', 'yes_no')];
  const [source, target] = [open('polygon', 21_037, fields), open('polygon', 21_037, fields)];
  await source.submit({ name: '=Côte <b>', area: 1.234, seen: '2020-03-04', sold: false, plot: WKT });
  await source.submit({ name: '007' });
  expect((await target.importPath((await exported(source, format)).path)).problems).toEqual([]);
  const plain = (registry) =>
    registry.records().map(({ id, values }) => ({
      id,
      ...values,
      plot: format === 'kml' ? values.plot && Math.round(measure(values.plot).area) : values.plot,
    }));
  expect(plain(target)).toEqual(plain(source));
});

describe.skipIf(!isInstalled('ogr2ogr'))('a layer that GDAL wrote', () => {
  function written(name, ...options) {
    const path = join(temporaryFolder(), name);
    const table = fileOf(`name,a_long_column_name,WKT\nCôte,7,"${WKT}"`, 'plots.csv');
    gdal(
      path,
      table,
      '-oo',
      'KEEP_GEOM_COLUMNS=NO',
      '-nlt',
      'POLYGON',
      ...(options.length > 0 ? options : ['-a_srs', 'EPSG:21037']),
    );
    return path;
  }
  const fields = [field('name'), field('a_long_column_name', 'integer')];
  const RECORD = { name: 'Côte', a_long_column_name: 7, plot: PLOT };

  it.each(['plots.shp', 'plots.gpkg', 'plots.geojson'])('as %s keeps its coordinates exactly', async (name) => {
    const registry = open('polygon', 21_037, fields);
    await registry.importPath(written(name));
    expect(registry.values()).toEqual([RECORD]);
  });

  it('as a zipped Shapefile in a folder, with names in capitals', async () => {
    const folder = join(written('plots.shp'), '..');
    const files = readdirSync(folder).map((name) => [`Survey/${name.toUpperCase()}`, readFileSync(join(folder, name))]);
    const zip = zipSync({ ...Object.fromEntries(files), '__MACOSX/Survey/._PLOTS.SHP': new Uint8Array(4) });
    expect(await open('polygon', 21_037, fields).read(zip, { name: 'plots.zip' })).toEqual([RECORD]);
  });

  it('as a Shapefile with heights and a Cyrillic code page', async () => {
    const path = join(temporaryFolder(), 'wells.shp');
    gdal(
      path,
      fileOf('name,WKT\nМосква,"POINT Z (37.5 55.5 140.25)"'),
      '-oo',
      'KEEP_GEOM_COLUMNS=NO',
      '-a_srs',
      'EPSG:4326',
      '-lco',
      'ENCODING=CP1251',
      '-nlt',
      'POINTZ',
    );
    const registry = open('point', 4326);
    await registry.importPath(path);
    expect(registry.values()).toEqual([
      { name: 'Москва', plot: { srid: 4326, type: 'Point', coordinates: [37.5, 55.5, 140.25] } },
    ]);
  });

  it.each([
    ['plots.kml', 'EPSG:4326'],
    ['plots.shp', '+proj=tmerc +lat_0=-1 +lon_0=36.5 +x_0=1000 +datum=WGS84'],
  ])('as %s in %s lands in the same place', async (name, system) => {
    const registry = open();
    await registry.importPath(written(name, '-s_srs', 'EPSG:21037', '-t_srs', system));
    expect(furthest([toWgs84(registry.values()[0].plot)], [toWgs84(PLOT)])).toBeLessThan(1);
  });

  it('is asked for its system if it has no .prj, and refused if it is not whole', async () => {
    const path = written('plots.shp');
    const registry = open('polygon', 21_037, fields);
    rmSync(path.replace(/shp$/, 'prj'));
    await expect(registry.importPath(path)).rejects.toMatchObject({ questions: [{ setting: 'srid' }] });
    expect(await registry.importPath(path, { srid: 21_037, dryRun: true })).toMatchObject({ created: 1 });
    writeFileSync(path, readFileSync(path).subarray(0, 180));
    await expect(registry.importPath(path, { srid: 21_037 })).rejects.toThrow(
      'plots.shp cannot be read, since it is cut short.',
    );
    rmSync(path.replace(/shp$/, 'dbf'));
    await expect(registry.importPath(path, { srid: 21_037 })).rejects.toThrow('plots.dbf is missing');
  });

  it('is asked for by name where a file has several', async () => {
    const path = written('plots.gpkg');
    const copy = fileOf('', 'copy.gpkg');
    copyFileSync(path, copy);
    gdal('-update', path, copy, '-nln', 'older');
    const registry = open('polygon', 21_037, fields);
    await expect(registry.importPath(path)).rejects.toMatchObject({
      questions: [{ setting: 'sheet', choices: [{ value: 'plots' }, { value: 'older' }] }],
    });
    expect(await registry.importPath(path, { sheet: 'older' })).toMatchObject({ created: 1 });
  });
});

describe.skipIf(!hasRealFiles)('real layers', () => {
  const shapesOf = (registry) => registry.values('Drafted').flatMap(({ geometry }) => geometry ?? []);
  const byGdal = (path, ...options) =>
    JSON.parse(gdal('-f', 'GeoJSON', '/vsistdout/', path, '-t_srs', 'EPSG:4326', ...options)).features.flatMap(
      ({ geometry }) => geometry ?? [],
    );

  it('of Flanders name the one parcel that is not valid, and total 252,370.7 m² once it is repaired', async () => {
    const [registry, path] = [open(), realFile('geo/flanders-parcels.gpkg')];
    expect((await registry.draft(path)).geometry).toMatchObject({ shape: 'multipolygon', srid: 31_370 });
    expect(await registry.importPath(path, { entity: 'Drafted' })).toMatchObject({
      created: 0,
      repairable: 1,
      problems: [{ row: 47, field: 'geometry' }],
    });
    expect(await registry.importPath(path, { entity: 'Drafted', repair: true })).toMatchObject({ created: 48 });
    expect(shapesOf(registry).reduce((sum, shape) => sum + measure(shape).area, 0)).toBeCloseTo(252_370.7, 1);
    if (isInstalled('ogr2ogr')) expect(furthest(shapesOf(registry).map(toWgs84), byGdal(path))).toBeLessThan(1);
  });

  it('of Olinda keep their accents', async () => {
    const [registry, path] = [open(), realFile('geo/olinda-tracts-cp1252.shp')];
    await registry.draft(path);
    expect(await registry.importPath(path, { entity: 'Drafted' })).toMatchObject({ created: 470, rejected: 0 });
    expect(registry.values('Drafted').map(({ NM_BAIR }) => NM_BAIR)).toContain('Alto da Nação');
    if (isInstalled('ogr2ogr')) expect(furthest(shapesOf(registry).map(toWgs84), byGdal(path))).toBeLessThan(1);
  });

  it('of Kathmandu name the lines among their buildings, and give the rest', async () => {
    const [registry, path] = [open(), realFile('geo/kathmandu-buildings.geojson')];
    const kinds = JSON.parse(readFileSync(path, 'utf8')).features.map(({ geometry }) => geometry.type);
    expect(await registry.draft(path)).toMatchObject({ tags: { type: 'json' }, geometry: { shape: 'polygon' } });
    const { created, problems } = await registry.importPath(path, { entity: 'Drafted', skipInvalid: true });
    expect(problems.map(({ row }) => row)).toEqual(
      kinds.flatMap((kind, index) => (kind === 'Polygon' ? [] : index + 1)),
    );
    expect(created + problems.length).toBe(kinds.length);
  });

  it.each([
    ['garmin-waypoints.gpx', ['waypoints']],
    ['garmin-track.gpx', ['tracks']],
  ])('such as %s give every feature', async (name, layer) => {
    const [registry, path] = [open(), realFile(`geo/${name}`)];
    await registry.draft(path);
    expect((await registry.importPath(path, { entity: 'Drafted' })).problems).toEqual([]);
    expect(shapesOf(registry).length).toBeGreaterThan(0);
    if (isInstalled('ogr2ogr')) expect(furthest(shapesOf(registry), byGdal(path, ...layer))).toBeLessThan(0.01);
  });
});
