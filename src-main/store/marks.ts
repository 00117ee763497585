function bitsIn(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** A set of row numbers, as a bit for each. A million take 125 KB, and two such sets meet in a tenth of a millisecond. */
export class Marks {
  constructor(public words = new Int32Array(0)) {}

  /** An empty set with room for the numbers below `end`. */
  static below(end: number): Marks {
    return new Marks(new Int32Array((end + 31) >>> 5));
  }

  /** Every number in it is below this. */
  get end(): number {
    return this.words.length * 32;
  }

  get count(): number {
    const { words } = this;
    let count = 0;
    for (let at = 0; at < words.length; at += 1) count += bitsIn(words[at] as number);
    return count;
  }

  has(num: number): boolean {
    return num >>> 5 < this.words.length && ((this.words[num >>> 5] as number) & (1 << num)) !== 0;
  }

  add(num: number): void {
    if (num >>> 5 >= this.words.length) {
      const longer = new Int32Array((num >>> 5) + 128);
      longer.set(this.words);
      this.words = longer;
    }
    (this.words[num >>> 5] as number) |= 1 << num;
  }

  set(num: number, isIn: boolean): void {
    if (isIn) this.add(num);
    else if (this.has(num)) (this.words[num >>> 5] as number) &= ~(1 << num);
  }

  addAll(nums: Uint32Array, from: number, to: number): void {
    for (let at = from; at < to; at += 1) this.add(nums[at] as number);
  }

  /** Takes out the numbers from `from` to before `to`. */
  clear(from: number, to: number): void {
    let [low, high] = [from, to];
    while (low < high && low % 32 !== 0) this.set(low++, false);
    while (low < high && high % 32 !== 0) this.set(--high, false);
    if (low < high) this.words.fill(0, low >>> 5, high >>> 5);
  }

  /** Adds another set, whose numbers count from `first`, a multiple of 32. There must be room. */
  addFrom(first: number, { words: others }: Marks): void {
    const words = this.words.subarray(first >>> 5);
    for (let at = 0; at < others.length; at += 1) (words[at] as number) |= others[at] as number;
  }

  /** Keeps only what is in another set too. */
  within({ words: others }: Marks): this {
    const { words } = this;
    const shared = Math.min(words.length, others.length);
    for (let at = 0; at < shared; at += 1) (words[at] as number) &= others[at] as number;
    words.fill(0, shared);
    return this;
  }

  /** In ascending order. */
  *[Symbol.iterator](): Iterator<number> {
    const { words } = this;
    for (let at = 0; at < words.length; at += 1)
      for (let word = words[at] as number; word !== 0; word &= word - 1) yield at * 32 + 31 - Math.clz32(word & -word);
  }
}
