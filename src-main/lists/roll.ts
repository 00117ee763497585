import { Marks } from '../store/marks';
import type { Column } from './column';

/** Which of an entity's records are in the bin and which are not, from its column of last changes. */
export class Roll {
  private readonly live: Marks;
  private readonly binned = new Marks();
  private seen: number;

  constructor(private readonly column: Column) {
    const { file } = column;
    const { nums, footer } = file;
    const firstBinned = footer.groups > 0 && file.valueOf(0) === '0' ? file.startOf(1) : 0;
    this.live = Marks.below(nums.length);
    this.live.addAll(nums, 0, firstBinned);
    this.binned.addAll(nums, firstBinned, nums.length);
    this.seen = footer.change;
  }

  /** As of the changes that the column has taken in. */
  side(inBin: boolean): Marks {
    if (this.seen < this.column.seen)
      for (const { num, value } of this.column.newer.values()) {
        this.live.set(num, value === '0');
        this.binned.set(num, value === '1');
      }
    this.seen = this.column.seen;
    return inBin ? this.binned : this.live;
  }
}
