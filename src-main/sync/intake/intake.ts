import { covers, type Extra, isRecordAction, parseVersion, type Vector, versionOf } from '../../store/change';
import type { RawChange } from '../../store/change-log';
import { prepared } from '../../store/database';
import type { Workspace } from '../../workspace/workspace';
import { Purges } from './purges';
import { WaitingRoom } from './waiting-room';

const ADD_RECORD = `INSERT OR IGNORE INTO records (id, entity, parent, data, version, last_change, updated_at, deleted)
  VALUES (?, ?, ?, ?, ?, ?, ?, 0)`;

/** Puts arriving changes into the log, each after all that it depends on, and notes what they touch. */
export class Intake {
  readonly has: Vector;
  readonly had: Vector;
  readonly purges: Purges;
  /** The row number that the first new record gets. A new record is stored as it was created. */
  firstNew: number;
  /** The records that have more to them than their creation. */
  readonly touched = new Set<string>();
  readonly subjects = new Set<string>();
  readonly profiles = new Set<string>();
  /** The profile versions and purges. */
  readonly basis: string[] = [];
  count = 0;
  private readonly room: WaitingRoom;
  private readonly entities = new Map<string, number>();

  constructor(private readonly workspace: Workspace) {
    this.had = workspace.changes.vector();
    this.has = { ...this.had };
    this.purges = new Purges(workspace);
    this.room = new WaitingRoom(workspace.database);
    this.firstNew = this.nextRecord();
  }

  take(change: RawChange): void {
    if (!covers(this.has, change) && !this.accept(change)) this.room.add(change);
  }

  /** Takes in what waited for the others, and returns how many changes still wait. */
  finish(): number {
    this.room.empty(this.has, (change) => this.accept(change));
    return this.room.count;
  }

  private nextRecord(): number {
    return (prepared<number>(this.workspace.database, 'SELECT max(num) FROM records').pluck().get() ?? 0) + 1;
  }

  private accept(arriving: RawChange): boolean {
    const { has } = this;
    const { device, seq, action, parents, record, profile } = arriving;
    if (seq !== (has[device] ?? 0) + 1) return false;
    if (parents !== '[]' && !(JSON.parse(parents) as string[]).every((parent) => covers(has, parseVersion(parent))))
      return false;
    const change = this.purges.stripped(arriving);
    const num = this.workspace.changes.insert(change);
    has[device] = seq;
    this.count += 1;
    if (action === 'create') this.create(change, num);
    else if (isRecordAction(action)) this.touched.add(record ?? '');
    else if (action === 'shared' || action === 'template') this.subjects.add(record ?? '');
    else if (action === 'profile' || action === 'purge') {
      this.profiles.add(profile);
      this.basis.push(versionOf(change));
    }
    if (action === 'purge' || action === 'basis') this.purges.take(change);
    // The numbers of purged records are given out again.
    if (action === 'purge') this.firstNew = Math.min(this.firstNew, this.nextRecord());
    return true;
  }

  private create(change: RawChange, num: number): void {
    const { database, profiles, records } = this.workspace;
    const { record, profile, entity, data, at } = change;
    const id = record ?? '';
    const extra = change.extra === null ? undefined : (JSON.parse(change.extra) as Extra);
    if (extra?.erased) return;
    const name = `${profile}/${entity}`;
    const entityNum = this.entities.get(name) ?? profiles.numberEntity(profile, entity ?? '');
    this.entities.set(name, entityNum);
    const parent = extra?.in?.[0] ?? null;
    const { changes } = prepared(database, ADD_RECORD).run(id, entityNum, parent, data, versionOf(change), num, at);
    const isAlone =
      changes === 1 &&
      // A purge can leave a null, which a record never holds.
      !data.includes(':null') &&
      (parent === null || records.numberOf(parent) === 0) &&
      !(data.includes('["') && this.hasForkedRow(id));
    if (!isAlone) this.touched.add(id);
  }

  private hasForkedRow(id: string): boolean {
    const sql = 'SELECT 1 FROM records CROSS JOIN forks ON root = id WHERE parent = ?';
    return prepared(this.workspace.database, sql).get(id) !== undefined;
  }
}
