import { type Database, prepared } from '../store/database';

/** Among records that share a key, each is compared with the first and with this many before it. */
const REACH = 8;
/** Keys are sorted one shelf at a time. Until then, full blocks of them wait in a temporary table. */
const SHELVES = 256;
const BLOCK = 2048;

/** FNV-1a, which can carry on from an earlier hash. Two keys with one hash only cost a needless comparison. */
export function keyOf(text: string, earlier = 0x811c9dc5): number {
  let hash = earlier;
  for (let at = 0; at < text.length; at += 1) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

interface Shelf {
  /** A record's place and then a key, which read as one little-endian number sort by the key. */
  block: Uint32Array;
  length: number;
}

/** Finds the records that are worth comparing, with a fixed number of pairs for each key. One at a time to a connection. */
export class Candidates {
  private readonly shelves: (Shelf | undefined)[] = [];

  constructor(private readonly database: Database) {
    database.$client.exec(`CREATE TABLE IF NOT EXISTS temp.key_blocks (shelf INTEGER, block BLOB);
      CREATE INDEX IF NOT EXISTS temp.key_blocks_shelf ON key_blocks (shelf);
      DELETE FROM temp.key_blocks`);
  }

  add(place: number, keys: number[]): void {
    for (const key of keys) {
      const shelf = (this.shelves[key % SHELVES] ??= { block: new Uint32Array(BLOCK), length: 0 });
      shelf.block[shelf.length++] = place;
      shelf.block[shelf.length++] = key;
      if (shelf.length < BLOCK) continue;
      prepared(this.database, 'INSERT INTO temp.key_blocks VALUES (?, ?)').run(
        key % SHELVES,
        Buffer.from(shelf.block.buffer),
      );
      shelf.length = 0;
    }
  }

  /** For each key that a record shares: the earlier records to compare it with, and how far the search has come. */
  *meetings(): Generator<{ place: number; earlier: number[]; share: number }> {
    for (const [index, shelf] of this.shelves.entries()) {
      const entries = shelf ? this.sorted(index, shelf) : [];
      let group: number[] = [];
      for (let at = 0; at < entries.length; at += 2) {
        const place = entries[at] ?? 0;
        if (entries[at + 1] !== entries[at - 1]) group = [];
        if (place === group.at(-1)) continue;
        if (group.length > 0) yield { place, earlier: [...group], share: index / SHELVES };
        if (group.push(place) > REACH + 1) group.splice(1, 1);
      }
    }
  }

  private sorted(index: number, { block, length }: Shelf): Uint32Array {
    const full = prepared<{ block: Buffer }>(this.database, 'SELECT block FROM temp.key_blocks WHERE shelf = ?').all(
      index,
    );
    const entries = new Uint32Array(full.length * BLOCK + length);
    for (const [at, row] of full.entries()) new Uint8Array(entries.buffer).set(row.block, at * block.byteLength);
    entries.set(block.subarray(0, length), full.length * BLOCK);
    new BigUint64Array(entries.buffer).sort();
    return entries;
  }
}
