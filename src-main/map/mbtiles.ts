import Sqlite from 'better-sqlite3';
import { fromMercator, tileBounds } from '../../src-shared/geometry/mercator';
import { inflate, plainText, type TileArchive, UnusableArchive, usableBounds } from './tile-archive';

/** PNG, JPEG and WebP. */
const PICTURE = /^(?:\x89PNG|\xff\xd8\xff|RIFF....WEBP)/s;
/** A vector tile starts with its first layer. */
const VECTOR_LAYER = 0x1a;

function reading<T>(path: string, work: (sqlite: Sqlite.Database) => T): T {
  const sqlite = new Sqlite(path, { readonly: true, fileMustExist: true });
  try {
    sqlite.pragma('trusted_schema = OFF');
    return work(sqlite);
  } finally {
    sqlite.close();
  }
}

/** MBTiles counts its rows from the south. */
const flipped = (z: number, row: number): number => 2 ** z - 1 - row;

function describe(sqlite: Sqlite.Database): Awaited<ReturnType<TileArchive['describe']>> {
  const tables = sqlite.prepare<[], string>('SELECT lower(name) FROM sqlite_schema').pluck().all();
  if (!tables.includes('tiles'))
    throw new UnusableArchive('is an SQLite database, but has no table of tiles as MBTiles does');
  const stated = new Map(
    tables.includes('metadata')
      ? sqlite.prepare<[], [string, unknown]>('SELECT name, value FROM metadata').raw().all()
      : [],
  );
  const first = (source: string, ...given: unknown[]): unknown =>
    sqlite
      .prepare(source)
      .pluck()
      .get(...given);
  const sample = first('SELECT tile_data FROM tiles WHERE length(tile_data) > 24 LIMIT 1');
  if (!Buffer.isBuffer(sample)) throw new UnusableArchive('has no tiles');
  const isRaster = PICTURE.test(sample.toString('latin1', 0, 12));
  if (!isRaster && inflate.ifMarked(sample)[0] !== VECTOR_LAYER)
    throw new UnusableArchive('has tiles that are neither PNG, JPEG or WebP pictures nor vector tiles');

  // The tiles are asked, since the metadata is often missing or wrong.
  const [minZoom = 0, maxZoom = 0] = ['ASC', 'DESC'].map((order) =>
    Number(first(`SELECT zoom_level FROM tiles ORDER BY zoom_level ${order} LIMIT 1`)),
  );
  const covered = (): number[] => {
    const [left, right, bottom, top] = ['min(tile_column)', 'max(tile_column)', 'min(tile_row)', 'max(tile_row)'].map(
      (edge) => Number(first(`SELECT ${edge} FROM tiles WHERE zoom_level = ?`, minZoom)),
    ) as [number, number, number, number];
    const [west, south] = tileBounds(minZoom, left, flipped(minZoom, bottom));
    const [, , east, north] = tileBounds(minZoom, right, flipped(minZoom, top));
    return [...fromMercator([west, south]), ...fromMercator([east, north])];
  };
  return {
    name: plainText(stated.get('name')),
    tiles: isRaster ? 'raster' : 'vector',
    minZoom,
    maxZoom,
    bounds: usableBounds(stated.has('bounds') ? String(stated.get('bounds')).split(',').map(Number) : covered()),
    attribution: plainText(stated.get('attribution')),
  };
}

export function openMbtiles(path: string): TileArchive {
  return {
    describe: async () => reading(path, describe),
    async tile(z, x, y) {
      const source = 'SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?';
      const bytes = reading(path, (sqlite) => sqlite.prepare(source).pluck().get(z, x, flipped(z, y)));
      return Buffer.isBuffer(bytes) ? inflate.ifMarked(bytes) : undefined;
    },
  };
}
