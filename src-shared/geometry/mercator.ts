import type { Bounds, Position } from './shape';

// The map's own plane: Web Mercator, in which basemaps come. Nothing is stored or measured in it.

const RADIUS = 6_378_137;
const HALF_WORLD = Math.PI * RADIUS;
const FURTHEST_LATITUDE = 85.0511287798;

/** The side of a tile of records, in pixels. */
export const TILE_SIZE = 256;

export function toMercator([longitude, latitude]: Position): [x: number, y: number] {
  const within = Math.max(-FURTHEST_LATITUDE, Math.min(FURTHEST_LATITUDE, latitude));
  return [(longitude / 180) * HALF_WORLD, RADIUS * Math.asinh(Math.tan((within * Math.PI) / 180))];
}

export function fromMercator([x, y]: Position): [longitude: number, latitude: number] {
  return [(x / HALF_WORLD) * 180, (Math.atan(Math.sinh(y / RADIUS)) * 180) / Math.PI];
}

export function tileBounds(z: number, x: number, y: number): Bounds {
  const side = (2 * HALF_WORLD) / 2 ** z;
  const [west, north] = [x * side - HALF_WORLD, HALF_WORLD - y * side];
  return [west, north - side, west + side, north];
}
