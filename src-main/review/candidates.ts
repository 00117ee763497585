/** Among records that share a key, each is compared with the first and with this many before it. */
const REACH = 8;

/** FNV-1a. Two keys with one hash only cost a needless comparison. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at += 1) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

/** Finds the records that are worth comparing, in eight bytes a key and with a fixed number of pairs for each. */
export class Candidates {
  /** A record's place and then a key's hash, which read as one little-endian number sort by the hash. */
  private entries = new Uint32Array(2 ** 12);
  private length = 0;

  add(place: number, keys: string[]): void {
    for (const key of keys) {
      if (this.length === this.entries.length) {
        const grown = new Uint32Array(this.length * 2);
        grown.set(this.entries);
        this.entries = grown;
      }
      this.entries[this.length++] = place;
      this.entries[this.length++] = hashOf(key);
    }
  }

  /** For each key that a record shares: the earlier records to compare it with, and how far the search has come. */
  *meetings(): Generator<{ place: number; earlier: number[]; share: number }> {
    const { entries, length } = this;
    new BigUint64Array(entries.buffer, 0, length / 2).sort();
    let group: number[] = [];
    for (let at = 0; at < length; at += 2) {
      const place = entries[at] ?? 0;
      if (entries[at + 1] !== entries[at - 1]) group = [];
      if (place === group.at(-1)) continue;
      if (group.length > 0) yield { place, earlier: [...group], share: at / length };
      if (group.push(place) > REACH + 1) group.splice(1, 1);
    }
  }
}
