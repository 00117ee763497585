import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readGpx } from './gpx';
import { shapeFromGpx } from './gpx-shapes';
import { positionsOf } from './shape';
import { readCoordinateList, writeCoordinateList } from './typed-coordinates';
import { readWkt, writeWkt } from './wkt';

describe('typed coordinates', () => {
  const points = (text, order = 'east first') => readCoordinateList(text, 'point', order).coordinates;

  it.each([
    '36.5,-1.25\n37,-2',
    '36.5, -1.25\r\n37, -2\r\n\r\n',
    'Beacon\tEast\tNorth\nA1\t36.5\t-1.25\nA2\t37\t-2',
    '36,5;-1,25\n37;-2',
    '36,5 −1,25\n37, -2',
    'Survey\n\nEast,North,Note\n36.5,-1.25,iron pin\n37,-2,stone',
    '1 36.5 -1.25\n2 37 -2',
    '"36.5","-1.25",,\n(37, -2)',
    `1°15'00"S 36°30'E\nB2 S 2 E 37`,
    '1.25° S, 36.5° E\n37E 2S',
  ])('reads %j', (text) => {
    expect(points(text)).toEqual([
      [36.5, -1.25],
      [37, -2],
    ]);
  });

  it('reads thousands as a spreadsheet shows them', () => {
    expect(points('257,300\t9,857,100.5')).toEqual([[257300, 9857100.5]]);
  });

  it('turns the order, and keeps heights', () => {
    expect(points('-1.25 36.5 1600', 'north first')).toEqual([[36.5, -1.25, 1600]]);
  });

  it.each(['5', '2573O0 9857100 12', '1 2 3 4', '25,73.5 9857100.5', `1°75'S 36°E`])(
    'refuses %j by its line',
    (line) => {
      expect(() => points(`7 8\n${line}`)).toThrow('Line 2: ');
    },
  );

  it('reads back holes and parts as it writes them', () => {
    const { geometry } = readWkt(
      'MULTIPOLYGON (((1.5 1 5, 2 9 6, 3 0.1234567890123 7), (2 2, 3 2, 3 3)), ((20 20, 21 20, 21 21)))',
    );
    for (const order of ['east first', 'north first'])
      expect(readCoordinateList(writeCoordinateList(geometry, order), 'polygon', order)).toEqual(geometry);
  });
});

describe('GPX', () => {
  const FILE = `\n<?xml version="1.0"?><g:gpx xmlns:g="x"><g:metadata><g:name>Day</g:name></g:metadata>
    <g:wpt lat="1" lon="2"><g:ele>7.5</g:ele><g:name><![CDATA[A & B]]></g:name><g:extensions><name>no</name></g:extensions></g:wpt>
    <g:rte><g:name>Empty</g:name></g:rte>
    <g:trk><g:name>Walk</g:name><g:trkseg><g:trkpt lat="0" lon="0"><g:name>no</g:name></g:trkpt><g:trkpt lat="0" lon="1"/></g:trkseg>
    <g:trkseg><g:trkpt lat="1" lon="1"/><g:trkpt lat="1" lon="0"/></g:trkseg></g:trk></g:gpx>\0\0`;

  it('gives waypoints and tracks with their names and lines', () => {
    expect(readGpx(FILE).map(({ kind, name, line, geometry }) => [kind, name, line, writeWkt(geometry)])).toEqual([
      ['waypoint', 'A & B', 3, 'POINT Z (2 1 7.5)'],
      ['track', 'Walk', 5, 'MULTILINESTRING ((0 0, 1 0), (1 1, 0 1))'],
    ]);
  });

  it('makes one outline of a walk that was paused', () => {
    expect(writeWkt(shapeFromGpx(readGpx(FILE).slice(1), 'polygon', false))).toBe(
      'MULTIPOLYGON (((0 0, 1 0, 1 1, 0 1, 0 0)))',
    );
  });

  it.each([
    ['<kml/>', 'a.gpx, line 1: this is not a GPX file, since it starts with <kml>.'],
    ['<gpx>\n<wpt lat="91" lon="0"/></gpx>', 'a.gpx, line 2: “91” is not a latitude'],
    ['<gpx><wpt lat="1"/></gpx>', 'an empty value is not a longitude'],
    ['<gpx><wpt lat="1" lon="2">', 'this is not a whole GPX file'],
    ['', 'this is not a whole GPX file'],
  ])('refuses %j', (text, message) => {
    expect(() => readGpx(text, 'a.gpx')).toThrow(message);
  });

  const folder = '../shared/data/geo';
  it.skipIf(!existsSync(folder)).each(['garmin-track', 'garmin-waypoints'])('reads every point of %s', (name) => {
    const text = readFileSync(`${folder}/${name}.gpx`, 'utf8');
    expect(readGpx(text).flatMap(({ geometry }) => positionsOf(geometry))).toHaveLength(
      text.match(/<(?:wpt|trkpt|rtept) /g).length,
    );
  });
});
