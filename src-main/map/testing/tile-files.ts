import { writeFileSync } from 'node:fs';
import { crc32, deflateSync, gzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { zxyToTileId } from 'pmtiles';

/** A PNG of one colour. */
export function picture(colour = [200, 180, 120], side = 256) {
  const word = (number) => Buffer.from(Uint32Array.of(number).buffer).reverse();
  const chunk = (name, data) => {
    const body = Buffer.concat([Buffer.from(name), data]);
    return Buffer.concat([word(data.length), body, word(crc32(body))]);
  };
  const row = [0, ...Array(side).fill(colour).flat()];
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', Buffer.concat([word(side), word(side), Buffer.from([8, 2, 0, 0, 0])])),
    chunk('IDAT', deflateSync(Buffer.from(Array(side).fill(row).flat()))),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

/** `tiles` are `[z, x, y]`, with rows counted from the north. */
export function writeMbtiles(path, tiles, metadata = {}, data = picture()) {
  const sqlite = new Sqlite(path);
  sqlite.exec(
    'CREATE TABLE metadata (name, value); CREATE TABLE tiles (zoom_level integer, tile_column integer, tile_row integer, tile_data)',
  );
  for (const entry of Object.entries(metadata)) sqlite.prepare('INSERT INTO metadata VALUES (?, ?)').run(...entry);
  for (const [z, x, y] of tiles)
    sqlite.prepare('INSERT INTO tiles VALUES (?, ?, ?, ?)').run(z, x, 2 ** z - 1 - y, data);
  sqlite.close();
}

const varint = (number) => (number < 128 ? [number] : [(number % 128) + 128, ...varint(Math.floor(number / 128))]);

/** An archive of one tile, compressed with gzip. `type` is 1 for a vector tile and 2 for a PNG. */
export function writePmtiles(path, [z, x, y], data, type, metadata = {}) {
  const tile = gzipSync(data);
  const directory = gzipSync(Buffer.from([1, zxyToTileId(z, x, y), 1, tile.length, 1].flatMap(varint)));
  const json = gzipSync(JSON.stringify(metadata));
  const header = Buffer.alloc(127);
  header.write('PMTiles\x03');
  const tileAt = 127 + directory.length + json.length;
  [127, directory.length, 127 + directory.length, json.length, tileAt, 0, tileAt, tile.length, 1, 1, 1].forEach(
    (number, index) => header.writeBigUInt64LE(BigInt(number), 8 + 8 * index),
  );
  header.set([1, 2, 2, type, z, z], 96);
  [36, -2, 37, -1].forEach((degrees, index) => header.writeInt32LE(degrees * 1e7, 102 + 4 * index));
  writeFileSync(path, Buffer.concat([header, directory, json, tile]));
}
