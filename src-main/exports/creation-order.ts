import { ChangeLog } from '../store/change-log';
import { type Database, prepared } from '../store/database';

// A clock that was set back must not reorder what one device made, so each record counts as late as any before it.
const IN_ORDER = `WITH created AS (
    SELECT records.num, min(device) AS device, seq, at FROM json_each(?) AS wanted
    CROSS JOIN records ON records.num = wanted.value
    CROSS JOIN changes ON record = records.id AND action = 'create' GROUP BY records.num
  ) SELECT num FROM created ORDER BY max(at) OVER (PARTITION BY device ORDER BY seq), device, seq`;

/** Oldest first, and the same on every device. `nums` are in the order in which this one learnt of the records. */
export function inCreationOrder(database: Database, nums: number[]): number[] {
  if (Object.keys(new ChangeLog(database).vector()).length < 2) return nums;
  return prepared<number>(database, IN_ORDER).pluck().all(JSON.stringify(nums));
}
