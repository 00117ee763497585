import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { EMPTY_SHAPE, readShape, shapeProblem, shapeText, shapeToJson } from './field-value';
import { measure } from './measure';
import { overlapOf } from './overlap';
import { repair } from './repair';
import { toWgs84 } from './reproject';
import { mapPositions, positionsOf } from './shape';
import { faultOf } from './validity';
import { readWkt, writeEwkt } from './wkt';

/** WKT in metres from a place in Nairobi. */
const local = (wkt) => ({ srid: 21037, ...mapPositions(readWkt(wkt).geometry, ([x, y]) => [257000 + x, 9857000 + y]) });
const SQUARE = 'POLYGON ((0 0, 100 0, 100 100, 0 100))';

describe('reading', () => {
  const metres = (from) => fc.double({ min: from, max: from + 5000, noNaN: true });
  const position = fc.oneof(
    fc.tuple(metres(257000), metres(9857000)),
    fc.tuple(metres(257000), metres(9857000), metres(0)),
  );
  const ring = fc.array(position, { minLength: 3, maxLength: 5 });
  const polygons = fc.array(fc.array(ring, { minLength: 1, maxLength: 2 }), { minLength: 1, maxLength: 2 });

  it('gives back every digit from its own result, its text and its JSON', async () => {
    const read = (input) => readShape(input, 'MultiPolygon', 21037);
    await fc.assert(
      fc.property(polygons, (coordinates) => {
        const shape = read({ srid: 21037, type: 'MultiPolygon', coordinates });
        expect(shape.coordinates[0][0].slice(0, 3)).toEqual(coordinates[0][0].slice(0, 3));
        for (const form of [shape, writeEwkt(shape), JSON.stringify(shapeToJson(shape))])
          expect(read(form)).toEqual(shape);
      }),
    );
  });

  it('takes an edit of the WGS 84 coordinates over the surveyed ones beside them', () => {
    const json = shapeToJson(local('POINT (0 0)'));
    json.coordinates[0] += 1e-6;
    expect(readShape(json, 'Point', 21037).coordinates[0]).toBeCloseTo(257000.111, 2);
  });

  it.each([
    ['point(36.8 -1.3)', [36.8, -1.3]],
    ['POINT Z (36.8 -1.3 1.6e3)', [36.8, -1.3, 1600]],
    ['POINTM(36.8 -1.3 7)', [36.8, -1.3]],
    ['SRID=0;MULTIPOINT (36.8 -1.3)', [36.8, -1.3]],
    ['GEOMETRYCOLLECTION (POINT EMPTY, POINT (-0 1))', [0, 1]],
    [' {"type":"Feature","geometry":{"type":"MultiPoint","coordinates":[[36.8,-1.3]]}}', [36.8, -1.3]],
    [{ type: 'Point', coordinates: [0, 0], crs: { properties: { name: 'urn:ogc:def:crs:OGC:1.3:CRS84' } } }, [0, 0]],
  ])('reads %j', (input, coordinates) => {
    expect(readShape(input, 'Point', 4326)).toEqual({ srid: 4326, type: 'Point', coordinates });
  });

  it.each([
    ['POINT (1 x)', 'The WKT has “X” at character 10, where a number should be.'],
    ['POINT (1 2', 'The WKT ends where a comma or a closing bracket should be'],
    ['POINT (1e999 2)', 'is not a position'],
    ['MULTIPOINT ((1 2), (3 4))', 'This has 2 separate points, and the field takes only one.'],
    ['LINESTRING (1 2, 3 4)', 'This is a line, and the field takes a point.'],
    ['SRID=999999;POINT (1 2)', 'does not know the coordinate system EPSG:999999'],
    ['POINT EMPTY', EMPTY_SHAPE],
    ['{"type":', 'This is not valid GeoJSON'],
    [{ type: 'Point', coordinates: [[1, 2]] }, 'not nested as those of a Point are'],
    [12, 'Give the shape as GeoJSON or as WKT'],
  ])('refuses %j', (input, message) => {
    expect(() => readShape(input, 'Point', 4326)).toThrow(message);
  });

  it('takes a feature with no geometry for a blank', () => {
    expect(readShape({ type: 'Feature', geometry: null }, 'Point', 4326)).toBeNull();
  });
});

it('measures on the grid, in metres whatever the unit, and on the ellipsoid for degrees', () => {
  expect(measure(local('POLYGON ((0 0, 100 0, 100 100, 0 100), (10 10, 20 10, 20 20, 10 20))'))).toEqual({
    area: 9900,
    length: 440,
  });
  expect(measure(readShape('LINESTRING (980000 200000, 983937 200000)', 'LineString', 2263)).length).toBeCloseTo(
    1200,
    6,
  );
  // A degree of the equator is the ellipsoid's radius times π/180.
  expect(measure(readShape('LINESTRING (0 0, 1 0)', 'LineString', 4326)).length).toBeCloseTo(111_319.491, 3);
  const north = (srid) => measure(readShape('SRID=4326;POLYGON ((10 60, 10.001 60, 10 60.001))', 'Polygon', srid)).area;
  expect(north(3857)).toBeCloseTo(north(4326), 2);
  expect([SQUARE, 'MULTILINESTRING ((0 0, 3 4), (9 9, 9 10))'].map((wkt) => shapeText(local(wkt)))).toEqual([
    '1 ha',
    '6 m in 2 parts',
  ]);
});

it.each([
  ['POLYGON ((0 0, 100 100, 100 0, 0 100))', 'The boundary crosses itself at 257050, 9857050.', 5000],
  ['POLYGON ((0 0, 100 0, 100 100, 100 150, 100 100, 0 100))', 'itself at 257100, 98571', 10_000],
  [
    'POLYGON ((0 0, 100 0, 100 100, 0 100), (200 0, 210 0, 210 10))',
    'A hole lies outside the outline at 257200, 9857000.',
    10_050,
  ],
  ['MULTIPOLYGON (((0 0, 20 0, 20 20, 0 20)), ((10 0, 30 0, 30 20, 10 20)))', 'The boundary crosses itself', 600],
  ['POLYGON ((0 0, 100 0, 100 0))', 'A polygon needs three different corners', undefined],
  ['POLYGON ((0 0, 10.1 10.1, 30.3 30.3))', ' at 2570', undefined],
  ['LINESTRING (5 5, 5 5)', 'A line needs two different points', undefined],
])('finds the fault of %s, and repairs what it can', (wkt, message, area) => {
  expect(faultOf(local(wkt)).message).toContain(message);
  const mended = repair(local(wkt));
  expect(mended ? measure(mended).area : undefined).toBe(area);
});

describe('overlap', () => {
  const size = (a, b) => overlapOf(local(a), local(b))?.size;

  it.each([
    ['POLYGON ((100 0, 200 0, 200 100, 100 100))', undefined],
    ['POLYGON ((99.98 0, 200 0, 200 100, 100.01 100))', undefined],
    ['POLYGON ((99.98 0, 200 0, 200 200, 0 200, 0 99.98, 99.98 99.98))', undefined],
    ['POLYGON ((-50 -50, 150 -50, 150 150, -50 150), (0 0, 100 0, 100 100, 0 100))', undefined],
    ['POLYGON ((99.875 0, 200 0, 200 100, 99.875 100))', 12.5],
    ['POLYGON ((10 10, 20 10, 20 20, 10 20))', 100],
    [SQUARE, 10_000],
  ])('of a square and %s is %s', (other, expected) => {
    expect([size(SQUARE, other), size(other, SQUARE)]).toEqual([expected, expected]);
  });

  it('is none for a boundary that was shared before it was rounded to seven decimals of a degree', () => {
    const degrees = (wkt) => ({
      srid: 4326,
      ...mapPositions(toWgs84(local(wkt)), (at) => at.map((each) => Number(each.toFixed(7)))),
    });
    expect(
      overlapOf(degrees('POLYGON ((0 0, 90 30, 0 90))'), degrees('POLYGON ((0 0, 90 -50, 90 30, 60 20, 30 10))')),
    ).toBeNull();
    expect(overlapOf(degrees(SQUARE), degrees('POLYGON ((90 0, 200 0, 200 100, 90 100))')).size).toBeCloseTo(1000, -1);
  });

  it('is a shared stretch for lines, and a shared place for points', () => {
    expect(size('LINESTRING (0 0, 100 0)', 'LINESTRING (50 -9, 50 9)')).toBeUndefined();
    expect(size('LINESTRING (0 0, 100 0)', 'LINESTRING (70 0.01, 150 0)')).toBeCloseTo(30, 0);
    expect([size('POINT (0 0)', 'POINT (0.01 0)'), size('POINT (0 0)', 'POINT (1 0)')]).toEqual([0, undefined]);
  });
});

const PARCELS = '../shared/data/geo/flanders-parcels.gpkg';

it.skipIf(!existsSync(PARCELS) || spawnSync('ogr2ogr', ['--version']).status !== 0)(
  'agrees with GDAL on real parcels',
  () => {
    const read = (...options) =>
      JSON.parse(execFileSync('ogr2ogr', ['-f', 'GeoJSON', '-preserve_fid', ...options, '/vsistdout/', PARCELS]))
        .features;
    const degrees = read('-t_srs', 'EPSG:4326');
    const refused = [];
    let total = 0;
    read().forEach(({ id, geometry }, index) => {
      try {
        const shape = readShape({ ...geometry, srid: 31370 }, 'MultiPolygon', 31370);
        if (shapeProblem(shape)) refused.push(id);
        total += measure(shape).area;
        const [ours, theirs] = [toWgs84(shape), degrees[index].geometry].map((each) => positionsOf(each)[0]);
        if (Math.hypot(ours[0] - theirs[0], ours[1] - theirs[1]) > 1e-9) refused.push(`${id} is misplaced`);
      } catch {
        refused.push(id);
      }
    });
    expect(refused).toEqual([47]);
    expect(total).toBeCloseTo(252_370.7, 1);
  },
);
