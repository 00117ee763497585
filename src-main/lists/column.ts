import type { Json } from '../../src-shared/json';
import { BY_LAST_CHANGE } from '../../src-shared/operations/records';
import { type Database, prepared } from '../store/database';
import { Marks } from '../store/marks';
import type { ColumnFile, StoredText } from './column-file';
import { compareKeys, compareTexts, parsed, pathOf, type SortKey, type Subject } from './subject';

/** How many changed records a column keeps apart before a new file is made, and before it is of no use until then. */
export const LAG = { renew: 1000, most: 5000 };

interface Ranked {
  value: StoredText;
  rank: SortKey;
}

/** A record that has changed since the file was made. */
export interface Newer extends Ranked {
  num: number;
  lastChange: number;
  /** The index of the file's record before which it belongs, once that has been looked for. */
  place?: number;
}

/** Row numbers in ascending order of their values. The first `keyed` have a sort key. */
export interface Order {
  nums: Uint32Array;
  keyed: number;
}

/** Where columns merge their orders. They share it, since only one is used at a time. */
export interface Room {
  nums: Uint32Array;
  order?: Order;
}

const compare = (a: Ranked, b: Ranked): number =>
  compareKeys(a.rank, b.rank) || compareTexts(a.value ?? '', b.value ?? '');

/** The first index from `from` at which `isPast` holds, which it does from there on. */
export function firstWhere(from: number, to: number, isPast: (index: number) => boolean): number {
  let [low, high] = [from, to];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A column's file, and the records that have changed since it was made. */
export class Column {
  readonly newer = new Map<number, Newer>();
  /** The newest change that it has taken in. */
  seen: number;
  private merged: Order | undefined;

  constructor(
    private readonly database: Database,
    private readonly entity: number,
    readonly subject: Subject,
    readonly file: ColumnFile,
    private readonly room: Room,
  ) {
    this.seen = file.footer.change;
  }

  /** How many records it would have to keep apart from its file, or `most` and more. */
  lag(most: number): number {
    const source = `SELECT count(*) FROM (SELECT 1 ${this.since()} LIMIT ?)`;
    return this.newer.size + (prepared<number>(this.database, source).pluck().get(this.seen, most) ?? 0);
  }

  /** Takes in the records that have changed. */
  catchUp(): void {
    const source = `SELECT num, last_change, ${this.subject.source} ${this.since()} LIMIT ${LAG.most}`;
    const rows = prepared<[number, number, StoredText]>(this.database, source)
      .raw()
      .all(this.seen, pathOf(this.subject));
    if (rows.length === LAG.most) throw new Error('The column has fallen too far behind.');
    for (const [num, lastChange, value] of rows) {
      const before = this.newer.get(num);
      const isAsBefore = before?.value === value && this.subject.key !== BY_LAST_CHANGE;
      const record = isAsBefore ? before : { num, lastChange, value, rank: this.subject.keyOf(parsed(value)) };
      this.newer.set(num, record);
      this.seen = Math.max(this.seen, lastChange);
      if (!isAsBefore) this.merged = undefined;
    }
  }

  /** The records below the row number `end` that pass a test, which the groups in `runs` do. */
  passing(runs: number[], test: (stored: Json) => boolean, end: number): Marks {
    const { file } = this;
    const marks = Marks.below(end);
    for (let at = 0; at < runs.length; at += 2)
      marks.addAll(file.nums, file.startOf(runs[at] as number), file.startOf(runs[at + 1] as number));
    for (const { num, value } of this.newer.values()) marks.set(num, test(parsed(value)));
    return marks;
  }

  rankOf(group: number): SortKey {
    return this.subject.keyOf(parsed(this.file.valueOf(group)));
  }

  placeOf(record: Newer): number {
    if (record.place !== undefined) return record.place;
    const { file } = this;
    const { groups } = file.footer;
    const against = (group: number): number =>
      compare({ value: file.valueOf(group), rank: this.rankOf(group) }, record);
    const group = firstWhere(0, groups, (each) => against(each) >= 0);
    const [start, end] = [
      file.startOf(group),
      file.startOf(group < groups && against(group) === 0 ? group + 1 : group),
    ];
    const { nums } = file;
    record.place =
      this.subject.key === BY_LAST_CHANGE ? end : firstWhere(start, end, (at) => (nums[at] as number) >= record.num);
    return record.place;
  }

  /** It lasts until the next is asked for, of any column. */
  order(): Order {
    const { file } = this;
    if (this.newer.size > 0)
      return this.merged && this.merged === this.room.order
        ? this.merged
        : (this.room.order = this.merged = this.merge());
    const { records, groups, keyed } = file.footer;
    return { nums: file.nums, keyed: keyed === groups ? records : file.startOf(keyed) };
  }

  private merge(): Order {
    const { nums, footer } = this.file;
    const byChange = this.subject.key === BY_LAST_CHANGE;
    const newer = [...this.newer.values()].toSorted(
      (a, b) =>
        this.placeOf(a) - this.placeOf(b) ||
        compare(a, b) ||
        (byChange ? a.lastChange - b.lastChange : 0) ||
        a.num - b.num,
    );
    const isNewer = Marks.below(nums.length);
    for (const { num } of newer) isNewer.add(num);
    if (this.room.nums.length < nums.length + newer.length)
      this.room.nums = new Uint32Array(nums.length + 2 * LAG.most);
    const room = this.room.nums;
    let [copied, length] = [0, 0];
    const copyUpTo = (end: number): void => {
      length = copyUnmarked(nums.subarray(copied, end), isNewer, room, length);
      copied = end;
    };
    const put = (records: Newer[], end: number): number => {
      for (const record of records) {
        copyUpTo(this.placeOf(record));
        room[length++] = record.num;
      }
      copyUpTo(end);
      return length;
    };
    const keyed = put(
      newer.filter(({ rank }) => rank !== null),
      this.file.startOf(footer.keyed),
    );
    return {
      nums: room.subarray(
        0,
        put(
          newer.filter(({ rank }) => rank === null),
          nums.length,
        ),
      ),
      keyed,
    };
  }

  private since(): string {
    return `FROM records INDEXED BY records_list WHERE entity = ${this.entity} AND deleted IN (0, 1) AND last_change > ?`;
  }
}

function copyUnmarked(nums: Uint32Array, marks: Marks, into: Uint32Array, start: number): number {
  let length = start;
  for (let at = 0; at < nums.length; at += 1) {
    const num = nums[at] as number;
    if (!marks.has(num)) into[length++] = num;
  }
  return length;
}
