import { getInteriorPointOfArray } from 'ol/geom/flat/interiorpoint.js';
import { douglasPeucker } from 'ol/geom/flat/simplify.js';
import { TILE_SIZE, tileBounds } from '../../src-shared/geometry/mercator';
import type { MapTile } from '../../src-shared/operations/map';
import type { Workspace } from '../workspace/workspace';
import { boxAt, placesWithin, type Scene } from './scene';
import { outlineAt, recordIdAt } from './scene-records';
import { Turns } from './turns';

// All in pixels.
/** A shape that is smaller than this is drawn as a dot. */
export const SMALLEST_SHAPE = 6;
const SMALLEST_LABELLED = 48;
/** Dots that share a square of this side are drawn as one. */
const DOT_CELL = { small: 2, point: 4 };
/** What lies this far outside a tile can still show in it. */
const MARGIN = 8;
const SQUARED_TOLERANCE = 0.3 ** 2;

const tenths = (pixels: number): number => Math.round(pixels * 10) / 10;

/** Leaves out the corners that would not show. */
function generalised(list: number[]): number[] {
  const kept: number[] = [];
  kept.length = douglasPeucker(list, 0, list.length, 2, SQUARED_TOLERANCE, kept, 0);
  return kept.map(tenths);
}

/** The middle of a polygon's widest stretch at half its height, and that width. */
function labelPlace(rings: number[][], middle: number[]): number[] {
  let end = 0;
  const ends = rings.map(({ length }) => (end += length));
  return getInteriorPointOfArray(rings.flat(), 0, ends, 2, middle, 0);
}

/** What a tile shows. However many records lie in it, it holds no more than its pixels can tell apart. */
export async function tileOf(
  { database, records }: Workspace,
  scene: Scene,
  z: number,
  x: number,
  y: number,
): Promise<MapTile> {
  const [west, south, east, north] = tileBounds(z, x, y);
  const scale = TILE_SIZE / (east - west);
  const margin = MARGIN / scale;
  const tile: MapTile = { shapes: scene.legend.map(() => []), dots: scene.legend.map(() => []), labels: [] };
  const cell = DOT_CELL[scene.kind === 'point' ? 'point' : 'small'];
  const taken = new Set<number>();
  const addDot = (entry: number, left: number, top: number, size: number): void => {
    if (Math.max(Math.abs(left - TILE_SIZE / 2), Math.abs(top - TILE_SIZE / 2)) > TILE_SIZE / 2 + MARGIN) return;
    const square = Math.floor(top / cell + TILE_SIZE) * 4 * TILE_SIZE + Math.floor(left / cell + TILE_SIZE);
    if (taken.has(square)) return;
    taken.add(square);
    tile.dots[entry]?.push(tenths(left), tenths(top), tenths(size));
  };

  const turns = new Turns();
  let seen = 0;
  for (const place of placesWithin(scene, [west - margin, south - margin, east + margin, north + margin])) {
    if ((seen += 1) % 64 === 0 && turns.isUp) await turns.giveWay();
    const entry = scene.entries[place] ?? 0;
    const box = boxAt(scene, place);
    const size = Math.max(box[2] - box[0], box[3] - box[1]) * scale;
    const [left, top] = [((box[0] + box[2]) / 2 - west) * scale, (north - (box[1] + box[3]) / 2) * scale];
    if (size < SMALLEST_SHAPE) {
      addDot(entry, left, top, size);
      continue;
    }
    const lists = outlineAt(database, scene, place).map((list) =>
      list.map((metres, at) => (at % 2 ? north - metres : metres - west) * scale),
    );
    if (scene.kind === 'point') {
      for (const [pointLeft = 0, pointTop = 0] of lists) addDot(entry, pointLeft, pointTop, 0);
      continue;
    }
    const drawn = lists.map(generalised);
    tile.shapes[entry]?.push(drawn);
    if (scene.kind !== 'polygon' || size < SMALLEST_LABELLED || drawn.length === 0) continue;
    const [labelLeft = left, labelTop = top, room = 0] = labelPlace(drawn, [left, top]);
    const text = records.find(scene.model, recordIdAt(database, scene, place))?.title;
    if (text) tile.labels.push({ x: tenths(labelLeft), y: tenths(labelTop), room: Math.floor(room), text });
  }
  return tile;
}
