/** Among records that share a key, each is compared with the first and with this many before it. */
const REACH = 8;
/** Many small arrays grow and sort with no second copy of them all. */
const SHELVES = 256;

/** FNV-1a, which can carry on from an earlier hash. Two keys with one hash only cost a needless comparison. */
export function keyOf(text: string, earlier = 0x811c9dc5): number {
  let hash = earlier;
  for (let at = 0; at < text.length; at += 1) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

interface Shelf {
  /** A record's place and then a key, which read as one little-endian number sort by the key. */
  entries: Uint32Array;
  length: number;
}

/** Finds the records that are worth comparing, in eight bytes a key and with a fixed number of pairs for each. */
export class Candidates {
  private readonly shelves: (Shelf | undefined)[] = [];

  add(place: number, keys: number[]): void {
    for (const key of keys) {
      const shelf = (this.shelves[key % SHELVES] ??= { entries: new Uint32Array(16), length: 0 });
      if (shelf.length === shelf.entries.length) {
        const grown = new Uint32Array(2 * Math.ceil(shelf.length * 0.625));
        grown.set(shelf.entries);
        shelf.entries = grown;
      }
      shelf.entries[shelf.length++] = place;
      shelf.entries[shelf.length++] = key;
    }
  }

  /** For each key that a record shares: the earlier records to compare it with, and how far the search has come. */
  *meetings(): Generator<{ place: number; earlier: number[]; share: number }> {
    for (const [index, shelf] of this.shelves.entries()) {
      if (!shelf) continue;
      const { entries, length } = shelf;
      new BigUint64Array(entries.buffer, 0, length / 2).sort();
      let group: number[] = [];
      for (let at = 0; at < length; at += 2) {
        const place = entries[at] ?? 0;
        if (entries[at + 1] !== entries[at - 1]) group = [];
        if (place === group.at(-1)) continue;
        if (group.length > 0) yield { place, earlier: [...group], share: index / SHELVES };
        if (group.push(place) > REACH + 1) group.splice(1, 1);
      }
    }
  }
}
