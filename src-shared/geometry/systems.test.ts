import { execFileSync, spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { placeIn, rangeProblem } from './range';
import { systemFromWkt } from './recognise';
import { reproject, toWgs84, transformer } from './reproject';
import { searchSystems, systemOf } from './systems';

const point = (...coordinates) => ({ type: 'Point', coordinates });
const hasGdal = spawnSync('gdalsrsinfo', ['--version']).status === 0;

// A place in WGS 84, and where GDAL 3.6 puts it.
const PLACES = [
  ['Arc 1960 UTM, in Kenya', 21037, [36.82, -1.29], [257325.737, 9857611.332]],
  ['Arc 1960 UTM, in Tanzania', 21037, [39.28, -6.82], [530845.857, 9246445.91]],
  ['Arc 1960', 4210, [36.82, -1.29], [36.81916896, -1.287412402]],
  ['Lambert 72', 31370, [4.4569, 51.0815], [156176.627, 196823.536]],
  ['WGS 84 UTM', 32645, [85.32, 27.71], [334364.491, 3066207.643]],
  ['SIRGAS 2000 UTM', 31985, [-34.85, -8], [296097.214, 9115243.89]],
  ['South Africa’s westings', 2053, [28.2, -25.7], [80298.148, 2843841.976]],
  ['Ghana’s grid in feet', 2136, [-0.2, 5.6], [1190631.452, 337708.945]],
  ['Nigeria’s mid belt', 26392, [7.5, 9.05], [560711.323, 558408.342]],
  ['the Swiss grid', 2056, [7.44, 46.95], [2600104.109, 1199879.628]],
  ['Web Mercator', 3857, [36.82, -1.29], [4098783.651, -143614.277]],
];

it.each(PLACES)('puts a place in %s where GDAL does', (_name, code, degrees, expected) => {
  const [x, y] = transformer(4326, code, degrees)(degrees);
  expect(Math.hypot(x - expected[0], y - expected[1])).toBeLessThan(systemOf(code).geographic ? 1e-7 : 0.01);
});

it.each(PLACES)('brings a survey in %s back from WGS 84 as it was', (_name, srid, _degrees, surveyed) => {
  const back = reproject(toWgs84({ srid, ...point(...surveyed, 1661.25) }), 4326, srid).coordinates;
  expect(back[2]).toBe(1661.25);
  expect(Math.hypot(back[0] - surveyed[0], back[1] - surveyed[1])).toBeLessThan(
    systemOf(srid).geographic ? 1e-9 : 0.0005,
  );
});

it('finds systems by code, name and country, the closest name first', () => {
  const first = (query) => searchSystems(query)[0]?.code;
  expect(['EPSG:21037', 'utm 37s kenya arc', 'belgian lambert 72', 'wgs 84', 'nowhere at all'].map(first)).toEqual([
    21037,
    21037,
    31370,
    4326,
    undefined,
  ]);
});

describe('a definition from a file', () => {
  it.skipIf(!hasGdal).each([21037, 31370, 4326, 4210, 32737, 3857, 2263, 25830, 2053])(
    'is recognised as EPSG:%i in every dialect',
    (code) => {
      for (const dialect of ['wkt_esri', 'wkt2'])
        expect(
          systemFromWkt(execFileSync('gdalsrsinfo', ['-o', dialect, `EPSG:${code}`], { encoding: 'utf8' })).code,
        ).toBe(code);
    },
  );

  const unnamed = systemOf(21037)
    .wkt.replaceAll(/,AUTHORITY\[.*?\]/g, '')
    .replace('Arc 1960 / UTM zone 37S', 'Office grid');

  it('is recognised by its parameters, whatever it is called, and beside a system of heights', () => {
    expect(systemFromWkt(`\uFEFF${unnamed}\r\n`).code).toBe(21037);
    expect(systemFromWkt(`COMPD_CS["Both",${unnamed},VERT_CS["Sea",AUTHORITY["EPSG","5714"]]]`).code).toBe(21037);
  });

  it('can be reprojected from when it matches no code', () => {
    const own = systemFromWkt(unnamed.replace('"false_easting",500000', '"false_easting",400000'));
    expect(own).toMatchObject({ code: null, name: 'Office grid' });
    expect(placeIn(point(157300, 9857100), own, 21037).coordinates).toEqual([257300, 9857100]);
  });

  it('is shifted as it says, where its datum is unknown', () => {
    const own = systemFromWkt(
      'GEOGCS["Old",DATUM["Old",SPHEROID["C",6378249.145,293.465],TOWGS84[-157,-2,-299]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]',
    );
    expect(reproject(point(36.8, -1.3), own, 4326)).toEqual(reproject(point(36.8, -1.3), 4210, 4326));
  });

  it.each(['', 'LOCAL_CS["Site"]', 'PROJCS["Cut short",GEOGCS['])('is refused when it is %j', (text) => {
    expect(() => systemFromWkt(text)).toThrow('does not define a geographic or projected coordinate system');
  });
});

it.each([
  [4326, [257300, 9857100], 'looks like metres'],
  [4326, [27.7, 120.3], 'The two look swapped: the longitude comes first'],
  [4326, [190, 100], 'is not on the earth'],
  [21037, [9857100, 257300], 'The two look swapped: the easting comes first'],
  [21037, [36.82, -1.29], 'looks like degrees'],
  [31370, [4.45, 51.08], 'looks like degrees'],
  [21037, [257300, 985710], 'is far outside Arc 1960 / UTM zone 37S (EPSG:21037), which is for Africa - Kenya'],
  [21037, [1e300, 5], 'is far outside'],
])('says that in EPSG:%i, %j %s', (srid, position, message) => {
  expect(rangeProblem(point(...position), srid)).toContain(message);
});

it('lets a country stretch a zone, and tells swapped degrees by where the field is', () => {
  expect(placeIn(point(34.1, 3.5), 4326, 21037).coordinates[1]).toBeGreaterThan(10_000_000);
  expect(() => placeIn(point(-1.29, 36.82), 4326, 21037)).toThrow('The two look swapped');
});
