import type { Vector } from '../../store/change';
import type { RawChange } from '../../store/change-log';
import { type Database, prepared } from '../../store/database';

/** Changes that have arrived before others that they depend on. They stay for as long as it takes. */
export class WaitingRoom {
  constructor(private readonly database: Database) {}

  get count(): number {
    return prepared<number>(this.database, 'SELECT count(*) FROM waiting_changes').pluck().get() ?? 0;
  }

  add(change: RawChange): void {
    const sql = 'INSERT OR IGNORE INTO waiting_changes (device, seq, change) VALUES (?, ?, ?)';
    prepared(this.database, sql).run(change.device, change.seq, JSON.stringify(change));
  }

  /** Offers each device's next change until none is taken. `take` advances `has`. */
  empty(has: Vector, take: (change: RawChange) => boolean): void {
    const { database } = this;
    const devices = prepared<string>(database, 'SELECT DISTINCT device FROM waiting_changes').pluck().all();
    const next = prepared<string>(database, 'SELECT change FROM waiting_changes WHERE device = ? AND seq = ?').pluck();
    const takeNext = (device: string): boolean => {
      const change = next.get(device, (has[device] ?? 0) + 1);
      return change !== undefined && take(JSON.parse(change) as RawChange);
    };
    for (let isMoving = true; isMoving;) {
      isMoving = false;
      for (const device of devices) while (takeNext(device)) isMoving = true;
    }
    for (const device of devices)
      prepared(database, 'DELETE FROM waiting_changes WHERE device = ? AND seq <= ?').run(device, has[device] ?? 0);
  }
}
