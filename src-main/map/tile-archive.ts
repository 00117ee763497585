import { brotliDecompressSync, gunzipSync, unzipSync } from 'node:zlib';
import { decodeHTML } from 'entities';
import type { Bounds } from '../../src-shared/geometry/shape';
import type { BasemapDetails } from '../../src-shared/operations/map';

/** A file of map tiles. It holds no handle between calls, so the file can always be removed. */
export interface TileArchive {
  /** Throws, with a reason that can follow the file's name, if it cannot be a basemap. */
  describe(): Promise<Omit<BasemapDetails, 'container' | 'bytes'>>;
  /** Rows count from the north. */
  tile(z: number, x: number, y: number): Promise<Uint8Array | undefined>;
}

/** Why a file cannot be a basemap. */
export class UnusableArchive extends Error {}

const INFLATED = { maxOutputLength: 64 * 2 ** 20 };
const TEXT_LIMIT = 300;
const MAPPED_WORLD: Bounds = [-180, -85, 180, 85];

export const inflate = {
  gzip: (bytes: Uint8Array): Buffer => gunzipSync(bytes, INFLATED),
  brotli: (bytes: Uint8Array): Buffer => brotliDecompressSync(bytes, INFLATED),
  /** MBTiles does not say whether its vector tiles are compressed, so their first bytes must. */
  ifMarked(bytes: Uint8Array): Uint8Array {
    const [first, second = 0] = bytes;
    const isMarked = (first === 0x1f && second === 0x8b) || (first === 0x78 && (0x7800 + second) % 31 === 0);
    return isMarked ? unzipSync(bytes, INFLATED) : bytes;
  },
};

/** Names and attributions often come as HTML, and are shown as text. */
export function plainText(html: unknown): string {
  if (typeof html !== 'string') return '';
  const bare = html
    .slice(0, 20 * TEXT_LIMIT)
    .replace(/<br\b[^<>]*>/gi, ' ')
    .replace(/<\/?[a-z][^<>]*>/gi, '');
  return decodeHTML(bare).replace(/\s+/g, ' ').trim().slice(0, TEXT_LIMIT);
}

/** The bounds that a file states, or the world if they make no sense. */
export function usableBounds([west = NaN, south = NaN, east = NaN, north = NaN]: number[]): Bounds {
  const isSound = west < east && south < north && Math.max(-west, east) < 181 && Math.max(-south, north) <= 90;
  return isSound ? [west, south, east, north] : MAPPED_WORLD;
}
