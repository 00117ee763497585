import { covers, type Extra, isRecordAction, type Vector, versionOf } from '../../store/change';
import { isNext, type RawChange } from '../../store/change-log';
import { prepared } from '../../store/database';
import type { Workspace } from '../../workspace/workspace';
import { Creations } from './creations';
import { Purges } from './purges';
import { requireReadable } from './readable';
import { WaitingRoom } from './waiting-room';
import type { WordsThread } from './words-thread';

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
  private readonly creations: Creations;

  constructor(
    private readonly workspace: Workspace,
    readonly words?: WordsThread,
  ) {
    this.had = workspace.changes.vector();
    this.has = { ...this.had };
    this.purges = new Purges(workspace);
    this.room = new WaitingRoom(workspace.database);
    this.firstNew = this.nextRecord();
    this.creations = new Creations(workspace, {
      stored: (first, run) => words?.add(first, run),
      repeated: (run) => run.forEach(({ record }) => this.touched.add(record ?? '')),
    });
  }

  take(change: RawChange): void {
    if (covers(this.has, change)) return;
    requireReadable(change);
    if (!this.accept(change)) this.room.add(change);
  }

  /** Takes in what waited for the others, and returns how many changes still wait. */
  async finish(): Promise<number> {
    this.room.empty(this.has, (change) => this.accept(change));
    this.creations.flush();
    await this.words?.finish();
    return this.room.count;
  }

  private nextRecord(): number {
    return (prepared<number>(this.workspace.database, 'SELECT max(num) FROM records').pluck().get() ?? 0) + 1;
  }

  private accept(arriving: RawChange): boolean {
    const { has } = this;
    const { device, seq, action, record, profile } = arriving;
    if (!isNext(has, arriving)) return false;
    const change = this.purges.stripped(arriving);
    const extra = action === 'create' && change.extra !== null ? (JSON.parse(change.extra) as Extra) : undefined;
    has[device] = seq;
    this.count += 1;
    if (action === 'create' && !extra?.erased) {
      this.create(change, extra);
      return true;
    }
    this.creations.flush();
    this.workspace.changes.insert(change);
    if (action === 'create') return true;
    if (isRecordAction(action)) this.touched.add(record ?? '');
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

  private create(change: RawChange, extra: Extra | undefined): void {
    const { data } = change;
    const id = change.record ?? '';
    const parent = extra?.in?.[0];
    this.creations.add(change);
    const isAlone =
      // A purge can leave a null, which a record never holds.
      !data.includes(':null') &&
      (parent === undefined || !this.isHere(parent)) &&
      !(data.includes('["') && this.hasForkedRow(id));
    if (!isAlone) this.touched.add(id);
  }

  private isHere(id: string): boolean {
    return this.creations.holds(id) || this.workspace.records.numberOf(id) !== 0;
  }

  private hasForkedRow(id: string): boolean {
    const sql = 'SELECT 1 FROM records CROSS JOIN forks ON root = id WHERE parent = ?';
    return prepared(this.workspace.database, sql).get(id) !== undefined;
  }
}
