import { and, asc, eq, isNull } from 'drizzle-orm';
import type { Role } from '../../src-shared/accounts/rights';
import type { Values } from '../../src-shared/json';
import type { ChangeSource } from '../../src-shared/operations/records';
import { covers, type Extra, type Logged, parseVersion, type Vector, versionOf } from './change';
import { type Database, prepared } from './database';
import { readProperty } from './properties';
import { changes } from './schema';

/** Who writes, and by which way in. */
export interface Origin {
  author: string;
  source: ChangeSource;
  /** The id of the user or API token, and their role. The command line has neither, and may do anything. */
  user?: string;
  role?: Role;
}

/** `num` is its place in this device's log. A change always stands after those that it depends on. */
export type Change = Logged & { num: number };
type NewChange = Pick<Logged, 'action' | 'profile' | 'parents' | 'data'> &
  Partial<Pick<Logged, 'entity' | 'record' | 'extra'>>;

/** A change with its JSON as text, as it is stored and sent. */
export type RawChange = Omit<Logged, 'parents' | 'data' | 'extra'> & {
  parents: string;
  data: string;
  extra: string | null;
};

export const CHANGE_COLUMNS = 'device, seq, action, profile, entity, record, parents, author, source, at, data';

export { versionOf };

export function parsed<R extends RawChange>(raw: R): Omit<R, keyof RawChange> & Logged {
  return {
    ...raw,
    parents: JSON.parse(raw.parents) as string[],
    data: JSON.parse(raw.data) as Values,
    extra: raw.extra === null ? null : (JSON.parse(raw.extra) as Extra),
  };
}

export function unparsed(change: Logged): RawChange {
  const extra = JSON.stringify(change.extra ?? {});
  return {
    ...change,
    parents: JSON.stringify(change.parents),
    data: JSON.stringify(change.data),
    extra: extra === '{}' ? null : extra,
  };
}

/** Whether a log that has `has` can take the change now: it is its device's next, and all that it replaces is there. */
export const isNext = (has: Vector, { device, seq, parents }: RawChange): boolean =>
  seq === (has[device] ?? 0) + 1 &&
  (parents === '[]' || (JSON.parse(parents) as string[]).every((parent) => covers(has, parseVersion(parent))));

/** It steps from device to device along the index, and so does not read it all. */
const VECTOR = `WITH RECURSIVE devices (id) AS (
    SELECT min(device) FROM changes
    UNION ALL SELECT (SELECT min(device) FROM changes WHERE device > id) FROM devices WHERE id IS NOT NULL
  ) SELECT id, (SELECT max(seq) FROM changes WHERE device = id) FROM devices WHERE id IS NOT NULL`;

export class ChangeLog {
  constructor(private readonly database: Database) {}

  /** It asks the database each time, since another process can make this workspace a new device. */
  get device(): string {
    return String(readProperty(this.database, 'device'));
  }

  /** Call it in the transaction that writes what the change describes. */
  append(change: NewChange, { author, source }: Origin): { num: number; version: string; at: string } {
    const { device } = this;
    const seq = this.lastSeq(device) + 1;
    const at = new Date().toISOString();
    const { action, profile, entity = null, record = null, parents, data, extra = null } = change;
    const whole = { device, seq, action, profile, entity, record, parents, author, source, at, data, extra };
    return { num: this.insert(unparsed(whole)), version: versionOf(whole), at };
  }

  /** Returns its `num`. */
  insert({
    device,
    seq,
    action,
    profile,
    entity,
    record,
    parents,
    author,
    source,
    at,
    data,
    extra,
  }: RawChange): number {
    const sql = `INSERT INTO changes (${CHANGE_COLUMNS}, extra) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`;
    const values = [device, seq, action, profile, entity, record, parents, author, source, at, data, extra];
    return Number(prepared(this.database, sql).run(values).lastInsertRowid);
  }

  /** The sequence number of a device's newest change. */
  lastSeq(device = this.device): number {
    const sql = 'SELECT max(seq) FROM changes WHERE device = ?';
    return prepared<number | null>(this.database, sql).pluck().get(device) ?? 0;
  }

  /** The `num` of the newest change. */
  latest(): number {
    return prepared<number | null>(this.database, 'SELECT max(num) FROM changes').pluck().get() ?? 0;
  }

  vector(): Vector {
    return Object.fromEntries(prepared<[string, number]>(this.database, VECTOR).raw().all());
  }

  /** A profile's versions, oldest first, without their definitions. */
  ofProfile(key: string): Omit<Change, 'data' | 'action' | 'profile' | 'entity' | 'record'>[] {
    const { num, device, seq, parents, author, source, at, extra } = changes;
    const where = and(isNull(changes.record), eq(changes.profile, key), eq(changes.action, 'profile'));
    return this.database
      .select({ num, device, seq, parents, author, source, at, extra })
      .from(changes)
      .where(where)
      .orderBy(asc(num))
      .all();
  }

  get(num: number): Change | undefined {
    return this.where('num = ?', num)[0];
  }

  find(version: string): Change | undefined {
    const { device, seq } = parseVersion(version);
    return this.where('device = ? AND seq = ?', device, seq)[0];
  }

  /** The versions of a record or another subject, oldest first. */
  ofRecord(id: string): Change[] {
    return this.where("record = ? AND action <> 'document' ORDER BY num", id);
  }

  /** The changes of every subject whose name starts with `kind` and a slash, by subject and then oldest first. */
  ofKind(kind: string): Change[] {
    return this.where('record > ? AND record < ? ORDER BY record, num', `${kind}/`, `${kind}0`);
  }

  where(condition: string, ...values: (string | number)[]): Change[] {
    const sql = `SELECT * FROM changes WHERE ${condition}`;
    return prepared<RawChange & { num: number }>(this.database, sql).all(values).map(parsed);
  }
}
