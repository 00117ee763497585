import { roomFor } from '../store/marks';
import type { Column } from './column';
import { markAll, type Marks } from './marks';

const SPARE = 4096;

/** Which of an entity's records are in the bin and which are not, from its column of last changes. */
export class Roll {
  /** Those outside the bin, and those in it. */
  private readonly sides: [Marks, Marks];
  private seen: number;

  constructor(private readonly column: Column) {
    const { file } = column;
    const { nums } = file;
    let last = 0;
    for (let at = 0; at < nums.length; at += 1) if ((nums[at] as number) > last) last = nums[at] as number;
    const live = file.footer.groups > 0 && file.valueOf(0) === '0' ? file.startOf(1) : 0;
    const sideOf = (from: number, to: number): Marks => {
      const bytes = roomFor(last + SPARE);
      markAll(bytes, nums, from, to);
      return { bytes, count: to - from };
    };
    this.sides = [sideOf(0, live), sideOf(live, nums.length)];
    this.seen = file.footer.change;
  }

  /** As of the changes that the column has taken in. */
  side(inBin: boolean): Marks {
    if (this.seen < this.column.seen)
      for (const { num, value } of this.column.newer.values())
        this.sides.forEach((marks, deleted) => set(marks, num, Number(value === String(deleted))));
    this.seen = this.column.seen;
    return this.sides[inBin ? 1 : 0];
  }
}

function set(marks: Marks, num: number, mark: number): void {
  if (num >= marks.bytes.length) {
    const longer = roomFor(num + SPARE);
    longer.set(marks.bytes);
    marks.bytes = longer;
  }
  marks.count += mark - (marks.bytes[num] as number);
  marks.bytes[num] = mark;
}
