import type { Vector } from '../store/change';
import type { RawChange } from '../store/change-log';
import { type Database, prepared } from '../store/database';

const AT_ONCE = 500;

/**
 * The changes in `has` and not in `since`, in the order of this device's log, in which each follows what it depends
 * on. It reads no others, however long the log is.
 */
export function* lackingChanges(database: Database, has: Vector, since: Vector): Generator<RawChange> {
  const numOf = (device: string, seq: number): number =>
    (seq <= (has[device] ?? 0) &&
      prepared<number>(database, 'SELECT num FROM changes WHERE device = ? AND seq = ?').pluck().get(device, seq)) ||
    Infinity;
  const stretch = prepared<RawChange & { num: number }>(
    database,
    'SELECT * FROM changes WHERE num >= ? AND num < ? ORDER BY num',
  );
  const next = new Map(Object.keys(has).map((device) => [device, numOf(device, (since[device] ?? 0) + 1)]));
  for (let from = Math.min(...next.values()); from < Infinity; from = Math.min(...next.values())) {
    const passed = new Map<string, number>();
    for (const change of stretch.all(from, from + AT_ONCE)) {
      const { device, seq } = change;
      if (seq <= (since[device] ?? 0) || seq > (has[device] ?? 0)) continue;
      passed.set(device, seq);
      yield change;
    }
    for (const [device, seq] of passed) next.set(device, numOf(device, seq + 1));
  }
}
