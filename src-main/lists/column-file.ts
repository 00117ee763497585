import { closeSync, fstatSync, fsyncSync, openSync, readSync, writeFileSync } from 'node:fs';

// A column file lists an entity's records in the order of one field, at one moment of the change log. Records with
// the same stored value are a group. It holds, in this order: blocks of the groups' values and stretches of their
// texts (where each starts, and then the texts), as they filled up; the row numbers; where each group starts among them; a footer in JSON; and its length.

export const COLUMN_FORMAT_VERSION = 1;
export const BLOCK_GROUPS = 256;
/** It ends each group's text. */
export const TEXT_END = '\0';
/** A text starts at an offset that two bytes can hold. */
const STRETCH_BYTES = 60_000;
const STARTS_AT_ONCE = 16 * 1024;
const WORD = Uint32Array.BYTES_PER_ELEMENT;

/** A value as JSON text, or null where the record has none. */
export type StoredText = string | null;

/** What a column was made from. */
export interface Provenance {
  signature: string;
  /** The newest change that it reflects: its `num`, and what tells it from the same `num` in another log. */
  change: number;
  changeMark: string;
}

/** The texts of some groups in UTF-8, and where each starts. */
export interface Stretch {
  bytes: Buffer;
  starts: Uint16Array;
  firstGroup: number;
}

interface Footer extends Provenance {
  format: number;
  records: number;
  groups: number;
  /** How many groups have a sort key. The others come last. */
  keyed: number;
  /** No value is left over from another type. */
  isSound: boolean;
  blocks: [offset: number, length: number][];
  stretches: [offset: number, length: number, groups: number][];
  numsAt: number;
}

class GrowingList {
  private items = new Uint32Array(4096);
  length = 0;

  push(item: number): void {
    if (this.length === this.items.length) {
      const longer = new Uint32Array(2 * this.length);
      longer.set(this.items);
      this.items = longer;
    }
    this.items[this.length++] = item;
  }

  get bytes(): Uint8Array {
    return new Uint8Array(this.items.buffer, 0, this.length * WORD);
  }
}

export class ColumnWriter {
  private readonly file: number;
  private readonly nums = new GrowingList();
  private readonly starts = new GrowingList();
  private readonly layout: Pick<Footer, 'blocks' | 'stretches'> = { blocks: [], stretches: [] };
  private block: StoredText[] = [];
  private stretch = { text: '', bytes: 0, starts: [] as number[] };
  private size = 0;

  constructor(path: string) {
    this.file = openSync(path, 'wx');
  }

  startGroup(value: StoredText, text: string): void {
    this.starts.push(this.nums.length);
    const { stretch } = this;
    stretch.starts.push(stretch.bytes);
    stretch.text += text + TEXT_END;
    stretch.bytes += Buffer.byteLength(text) + TEXT_END.length;
    if (this.block.push(value) === BLOCK_GROUPS) this.endBlock();
    if (stretch.bytes >= STRETCH_BYTES) this.endStretch();
  }

  addRecord(num: number): void {
    this.nums.push(num);
  }

  finish(facts: Provenance & Pick<Footer, 'keyed' | 'isSound'>): void {
    this.endBlock();
    this.endStretch();
    const counts = { records: this.nums.length, groups: this.starts.length, numsAt: this.size };
    const footer: Footer = { format: COLUMN_FORMAT_VERSION, ...facts, ...counts, ...this.layout };
    this.starts.push(this.nums.length);
    this.write(this.nums.bytes);
    this.write(this.starts.bytes);
    const [, length] = this.write(Buffer.from(JSON.stringify(footer)));
    this.write(new Uint8Array(Uint32Array.of(length).buffer));
    fsyncSync(this.file);
  }

  close(): void {
    closeSync(this.file);
  }

  private endBlock(): void {
    this.layout.blocks.push(this.write(Buffer.from(JSON.stringify(this.block))));
    this.block = [];
  }

  private endStretch(): void {
    const { text, starts } = this.stretch;
    const bytes = Buffer.concat([Buffer.from(Uint16Array.from(starts).buffer), Buffer.from(text)]);
    this.layout.stretches.push([...this.write(bytes), starts.length]);
    this.stretch = { text: '', bytes: 0, starts: [] };
  }

  private write(bytes: Uint8Array): [offset: number, length: number] {
    writeFileSync(this.file, bytes);
    this.size += bytes.length;
    return [this.size - bytes.length, bytes.length];
  }
}

/** It keeps no file open, so that a newer one can replace it at any time. Every read can then throw. */
export class ColumnFile {
  readonly footer: Footer;
  private allNums: Uint32Array | undefined;
  private readonly starts: (Uint32Array | undefined)[] = [];
  private readonly blocks = new Map<number, StoredText[]>();

  constructor(private readonly path: string) {
    this.footer = this.reading((file) => {
      const end = fstatSync(file).size - WORD;
      const [length = 0] = new Uint32Array(read(file, end, WORD).buffer);
      if (length > end) throw new Error(`${path} is damaged.`);
      const footer = JSON.parse(read(file, end - length, length).toString()) as Footer;
      const isWhole = footer.numsAt + (footer.records + footer.groups + 1) * WORD + length === end;
      if (footer.format !== COLUMN_FORMAT_VERSION || !isWhole) throw new Error(`${path} is of another format.`);
      return footer;
    });
  }

  get nums(): Uint32Array {
    return (this.allNums ??= this.numbersAt(0, this.footer.records));
  }

  /** Where a group starts among `nums`. The one after the last starts at their end. */
  startOf(group: number): number {
    const { records, groups } = this.footer;
    if (groups === records) return group;
    const first = group - (group % STARTS_AT_ONCE);
    const starts = (this.starts[first / STARTS_AT_ONCE] ??= this.numbersAt(
      records + first,
      Math.min(STARTS_AT_ONCE, groups + 1 - first),
    ));
    return starts[group - first] as number;
  }

  valueOf(group: number): StoredText {
    const index = Math.floor(group / BLOCK_GROUPS);
    let block = this.blocks.get(index);
    if (!block) {
      const [offset = 0, length = 0] = this.footer.blocks[index] ?? [];
      block = JSON.parse(this.reading((file) => read(file, offset, length)).toString()) as StoredText[];
      if (this.blocks.size >= 32) this.blocks.clear();
      this.blocks.set(index, block);
    }
    return block[group % BLOCK_GROUPS] ?? null;
  }

  /** The groups' texts, a stretch at a time. Each lasts only until the next is asked for. */
  *texts(): Generator<Stretch> {
    const { stretches } = this.footer;
    const room = Buffer.allocUnsafeSlow(stretches.reduce((most, [, length]) => Math.max(most, length), 0));
    const file = openSync(this.path, 'r');
    try {
      let firstGroup = 0;
      for (const [offset, length, groups] of stretches) {
        const starts = new Uint16Array(room.buffer, 0, groups);
        yield { bytes: read(file, offset, length, room).subarray(starts.byteLength), starts, firstGroup };
        firstGroup += groups;
      }
    } finally {
      closeSync(file);
    }
  }

  private numbersAt(index: number, count: number): Uint32Array {
    return new Uint32Array(this.reading((file) => read(file, this.footer.numsAt + index * WORD, count * WORD)).buffer);
  }

  private reading<T>(work: (file: number) => T): T {
    const file = openSync(this.path, 'r');
    try {
      return work(file);
    } finally {
      closeSync(file);
    }
  }
}

function read(file: number, offset: number, length: number, room = Buffer.allocUnsafeSlow(length)): Buffer {
  if (readSync(file, room, 0, length, offset) < length) throw new Error('A column file is cut short.');
  return room.subarray(0, length);
}
