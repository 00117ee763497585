import { open, stat } from 'node:fs/promises';
import { Compression, type DecompressFunc, PMTiles, type Source, SharedPromiseCache, TileType } from 'pmtiles';
import { propertyOf } from '../../src-shared/json';
import { inflate, plainText, type TileArchive, UnusableArchive, usableBounds } from './tile-archive';

const LONGEST_READ = 64 * 2 ** 20;
const DIRECTORIES_KEPT = 20;
const PICTURES = [TileType.Png, TileType.Jpeg, TileType.Webp, TileType.Avif];

const ownBuffer = (bytes: Uint8Array): ArrayBuffer => new Uint8Array(bytes).buffer;

const decompress: DecompressFunc = async (buffer, compression) => {
  if (compression === Compression.Gzip) return ownBuffer(inflate.gzip(new Uint8Array(buffer)));
  if (compression === Compression.Brotli) return ownBuffer(inflate.brotli(new Uint8Array(buffer)));
  if (compression === Compression.Zstd)
    throw new UnusableArchive('is compressed with Zstandard. Make it again with gzip');
  return buffer;
};

function sourceAt(path: string): Source {
  return {
    getKey: () => path,
    async getBytes(offset, length) {
      const file = await open(path);
      try {
        const room = Buffer.alloc(Math.min(length, LONGEST_READ));
        const { bytesRead } = await file.read(room, 0, room.length, offset);
        return { data: ownBuffer(room.subarray(0, bytesRead)) };
      } finally {
        await file.close();
      }
    },
  };
}

export function openPmtiles(path: string): TileArchive {
  const archive = new PMTiles(sourceAt(path), new SharedPromiseCache(DIRECTORIES_KEPT, true, decompress), decompress);
  return {
    async describe() {
      const header = await archive.getHeader();
      const { tileType, minZoom, maxZoom } = header;
      if (header.tileDataOffset + (header.tileDataLength ?? 0) > (await stat(path)).size)
        throw new UnusableArchive('is cut short. Copy it again');
      if (tileType !== TileType.Mvt && !PICTURES.includes(tileType))
        throw new UnusableArchive('has tiles that are neither pictures nor Mapbox vector tiles');
      if (header.tileCompression === Compression.Zstd) await decompress(new ArrayBuffer(0), Compression.Zstd);
      const stated = await archive.getMetadata();
      return {
        name: plainText(propertyOf(stated, 'name')),
        tiles: tileType === TileType.Mvt ? 'vector' : 'raster',
        minZoom,
        maxZoom,
        bounds: usableBounds([header.minLon, header.minLat, header.maxLon, header.maxLat]),
        attribution: plainText(propertyOf(stated, 'attribution')),
      };
    },
    async tile(z, x, y) {
      const found = x < 2 ** z && y < 2 ** z ? await archive.getZxy(z, x, y) : undefined;
      return found && new Uint8Array(found.data);
    },
  };
}
