import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { positionsOf } from '../../../src-shared/geometry/shape';
import { inTransaction } from '../../store/database';
import { field, lookup, ORIGIN, TestRegistry } from '../../testing/registry';
import { exported, isInstalled } from '../testing/exporting';

const FORMATS = ['gpkg', 'geojson', 'kml'];
const PARCELS = '../shared/data/geo/flanders-parcels.gpkg';
const UTM = 32_737;

/** A file's features as GDAL reads them. It must have nothing to complain of. */
function readByGdal(path, ...options) {
  const { stdout, stderr } = spawnSync('ogr2ogr', ['-f', 'GeoJSON', '/vsistdout/', path, ...options], {
    encoding: 'utf8',
  });
  expect(stderr).toBe('');
  return JSON.parse(stdout).features;
}

/** The widest gap between the positions of two lists of geometries. */
function widestGap(ours, theirs) {
  const [a, b] = [ours, theirs].map((geometries) => geometries.flatMap(positionsOf));
  expect(a.map(({ length }) => length)).toEqual(b.map(({ length }) => length));
  return Math.max(
    ...a.map((position, index) => Math.hypot(...position.map((number, axis) => number - b[index][axis]))),
  );
}

const ring = (x, size, z = '') =>
  `(${[
    [0, 0],
    [size, 0],
    [size, size],
    [0, size],
    [0, 0],
  ]
    .map(([east, north]) => `${257_000.125 + x + east} ${9_857_000 + x + north}${z}`)
    .join()})`;

async function plots() {
  const registry = new TestRegistry({
    fields: [
      field('owner'),
      field('outline', 'geometry', { shape: 'polygon', srid: UTM }),
      field('gate', 'geometry', { shape: 'point', srid: 4326 }),
      field('use', 'choice', { lookup: 'uses', label: 'Land "use"' }),
      field('fid', 'integer'),
      field('rate', 'decimal'),
      field('long', 'integer'),
      field('sure', 'yes_no'),
      field('day', 'date'),
      field('seen', 'date_time'),
    ],
    lookups: [lookup('uses', 'R')],
  });
  const first = await registry.submit({
    owner: 'Nação <&> ]]>',
    outline: `POLYGON (${ring(0, 50)}, ${ring(10, 5)})`,
    gate: 'POINT (36.8 -1.3)',
    use: 'R',
    fid: 77,
    rate: -1.29,
    long: '12345678901234567890',
    sure: true,
    day: '2024-02-29',
    seen: '2024-03-27T14:30:00',
  });
  await registry.submit({ owner: 'No shape', long: 5, sure: false });
  return { registry, first };
}

test('GeoJSON is in WGS 84, keeps the surveyed coordinates, and can take another geometry field', async () => {
  const { registry, first } = await plots();
  const { features } = JSON.parse((await exported(registry, 'geojson', { columns: ['owner'] })).text);
  expect(features.map(({ properties }) => Object.keys(properties).join())).toEqual(['id,owner', 'id,owner']);
  expect(features[0].geometry.coordinates[0][0]).toEqual([expect.closeTo(36.816, 3), expect.closeTo(-1.293, 3)]);
  expect(features[0].geometry.surveyed.coordinates).toEqual(first.values.outline.coordinates);
  expect(features[1].geometry).toBeNull();
  const [gate] = JSON.parse((await exported(registry, 'geojson', { geometry: 'gate' })).text).features;
  expect(gate).toMatchObject({ id: first.id, geometry: { type: 'Point', coordinates: [36.8, -1.3] } });
});

test('a GeoPackage has typed columns, and text where a type would lose a value', async () => {
  const { registry } = await plots();
  const sqlite = new Sqlite((await exported(registry, 'gpkg')).bytes);
  expect(
    sqlite
      .pragma('table_info(Thing)')
      .map(({ name, type }) => `${name} ${type}`)
      .join(', '),
  ).toBe(
    'fid_2 INTEGER, geom POLYGON, id TEXT, owner TEXT, gate TEXT, use TEXT, fid INTEGER, rate REAL, long TEXT, sure BOOLEAN, day DATE, seen DATETIME',
  );
  expect(sqlite.prepare('SELECT id, minx FROM rtree_Thing_geom').all()).toEqual([{ id: 1, minx: 257_000.125 }]);
  expect(sqlite.prepare('SELECT min_x, max_y, srs_id FROM gpkg_contents').raw().get()).toEqual([
    257_000.125,
    9_857_050,
    UTM,
  ]);
});

test.each(FORMATS)('%s needs a geometry field', async (format) => {
  const registry = new TestRegistry({ fields: [field('name')] });
  await expect(exported(registry, format)).rejects.toThrow('Thing has no geometry field. Export it as a table.');
  await expect(exported(registry, format, { geometry: 'name' })).rejects.toThrow('name is not a geometry field.');
});

describe.skipIf(!isInstalled('ogr2ogr'))('GDAL', () => {
  test.each(FORMATS)('reads the attributes of %s', async (format) => {
    const { registry, first } = await plots();
    const [one, two] = readByGdal((await exported(registry, format, { labels: true })).path);
    expect({ id: one.id, ...one.properties }).toMatchObject({
      id: first.id,
      owner: 'Nação <&> ]]>',
      'Land "use"': 'Option R',
      fid: 77,
      rate: -1.29,
      long: '12345678901234567890',
      day: '2024-02-29',
      seen: '2024-03-27T14:30:00',
    });
    expect([one, two].map(({ properties }) => Number(properties.sure))).toEqual([1, 0]);
    expect(two.geometry).toBeNull();
  });

  test.each([
    ['point', 'POINT Z (257000.5 9857000.25 1661.5)'],
    ['line', `LINESTRING ${ring(0, 9)}`],
    ['polygon', `POLYGON (${ring(0, 50)}, ${ring(10, 5)})`],
    ['multipoint', 'MULTIPOINT ((257000 9857000), (257009 9857001))'],
    ['multiline', `MULTILINESTRING (${ring(0, 9)}, ${ring(20, 9)})`],
    ['multipolygon', `MULTIPOLYGON Z ((${ring(0, 9, ' 3')}), (${ring(20, 9, ' 4')}))`],
  ])('finds a %s within a millimetre of where it was surveyed', async (shape, wkt) => {
    const registry = new TestRegistry({ fields: [field('shape', 'geometry', { shape, srid: UTM })] });
    const { values } = await registry.submit({ shape: wkt });
    for (const format of FORMATS) {
      const [{ geometry }] = readByGdal((await exported(registry, format)).path, '-t_srs', `EPSG:${UTM}`);
      expect(geometry.type).toBe(values.shape.type);
      expect(widestGap([geometry], [values.shape])).toBeLessThan(0.001);
    }
  });

  test('uses the spatial index, and keeps it true through an edit', async () => {
    const { registry } = await plots();
    const { path } = await exported(registry, 'gpkg');
    const within = (west) => readByGdal(path, '-spat', ...[west, 9_857_000, west + 9, 9_857_009].map(String)).length;
    const run = (sql) => execFileSync('ogrinfo', ['-q', path, '-sql', sql], { encoding: 'utf8' });
    expect(run("SELECT HasSpatialIndex('Thing', 'geom')")).toContain('= 1');
    expect([within(257_000), within(258_000)]).toEqual([1, 0]);
    run('UPDATE Thing SET geom = (SELECT geom FROM Thing WHERE fid = 77)');
    expect(within(257_000)).toBe(2);
  });

  test.skipIf(!existsSync(PARCELS))(
    'agrees on real parcels: exactly in their own system, and within a metre in WGS 84',
    async () => {
      const registry = new TestRegistry({
        fields: [field('shape', 'geometry', { shape: 'multipolygon', srid: 31_370 })],
      });
      const valid = 'SELECT * FROM (SELECT geom FROM parcels) WHERE ST_IsValid(geom)';
      const originals = readByGdal(PARCELS, '-sql', valid, '-nlt', 'MULTIPOLYGON').map(({ geometry }) => geometry);
      expect(originals).toHaveLength(47);
      await registry.workspace.extensions.ready();
      inTransaction(registry.workspace.database, () => {
        for (const geometry of originals)
          registry.workspace.runner.submitNow(registry.model(), { shape: { ...geometry, srid: 31_370 } }, ORIGIN);
      });
      const gaps = [];
      for (const format of FORMATS) {
        const features = readByGdal((await exported(registry, format)).path, '-t_srs', 'EPSG:31370');
        gaps.push(
          widestGap(
            features.map(({ geometry }) => geometry),
            originals,
          ),
        );
      }
      expect(gaps[0]).toBe(0);
      expect(Math.max(...gaps)).toBeLessThan(1);
    },
  );
});
