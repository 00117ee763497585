import { linearRingContainsXY } from 'ol/geom/flat/contains.js';
import { squaredSegmentDistance } from 'ol/math.js';
import type { MapHit } from '../../src-shared/operations/map';
import type { Outline } from '../land/outline';
import { listRow } from '../records/list-rows';
import type { Workspace } from '../workspace/workspace';
import { boxAt, placesWithin, type Scene } from './scene';
import { outlineAt, recordIdAt } from './scene-records';
import { SMALLEST_SHAPE } from './tile';

/** How many pixels a click may miss by. */
const REACH = 7;

interface Probe {
  x: number;
  y: number;
  resolution: number;
  colourBy?: string;
}

function distanceTo(outline: Outline, isPolygon: boolean, x: number, y: number): number {
  const around = isPolygon ? outline.filter((ring) => linearRingContainsXY(ring, 0, ring.length, 2, x, y)) : [];
  if (around.length % 2 === 1) return 0;
  let nearest = Infinity;
  for (const list of outline) {
    for (let at = 0; at < list.length; at += 2) {
      const [fromX = 0, fromY = 0, toX = fromX, toY = fromY] = list.slice(at, at + 4);
      nearest = Math.min(nearest, squaredSegmentDistance(x, y, fromX, fromY, toX, toY));
    }
  }
  return Math.sqrt(nearest);
}

/** The record at a place: the nearest, and of those that hold the place, the smallest. */
export function hitOf(
  { database, records }: Workspace,
  scene: Scene,
  { x, y, resolution, colourBy }: Probe,
): MapHit | null {
  const reach = REACH * resolution;
  const smallest = SMALLEST_SHAPE * resolution;
  const near = placesWithin(scene, [x - reach, y - reach, x + reach, y + reach]);
  let best = { place: -1, distance: reach, size: Infinity };
  for (const place of near) {
    const [west, south, east, north] = boxAt(scene, place);
    const size = Math.max(east - west, north - south);
    const distance =
      size < smallest
        ? Math.hypot((west + east) / 2 - x, (south + north) / 2 - y)
        : distanceTo(outlineAt(database, scene, place), scene.kind === 'polygon', x, y);
    if (distance < best.distance || (distance === best.distance && size < best.size)) best = { place, distance, size };
  }
  const record = best.place < 0 ? undefined : records.find(scene.model, recordIdAt(database, scene, best.place));
  if (!record) return null;
  const { title, opens, cells } = listRow(records, scene.model, record, [scene.key, colourBy ?? '']);
  const details = cells.map(({ text }) => text).filter(Boolean);
  return {
    title,
    opens,
    details,
    outline: outlineAt(database, scene, best.place),
    isTiny: best.size < smallest && near.length > 1,
  };
}
