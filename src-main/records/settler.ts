import { sameJson, valueAt, type Values } from '../../src-shared/json';
import { isForked, type Settled, settleTree } from '../merge/record-tree';
import { DELETED, registersOf } from '../merge/registers';
import { type Extra, versionOf } from '../store/change';
import type { ChangeLog } from '../store/change-log';
import { replaceConflicts } from '../store/conflict-list';
import { type Database, prepared } from '../store/database';
import { RecordLogs } from './record-logs';

/** A stored record that now holds something else. */
export interface Moved {
  id: string;
  before: Values;
}

interface Row {
  data: string;
  version: string;
  deleted: number;
  lastChange: number;
}

const UPDATE = `UPDATE records SET data = ?, version = ?, last_change = ?, updated_at = ?, deleted = ?, parent = ?,
  entity = (SELECT num FROM entities WHERE profile = ? AND key = ?) WHERE id = ?`;

/** Makes stored records what their changes amount to, where several devices have had a hand in them. */
export class Settler {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
  ) {}

  /** The outermost of the record's parents that is stored, or else the record. */
  rootOf(id: string): string {
    const sql =
      'SELECT outer_one.id FROM records JOIN records AS outer_one ON outer_one.id = records.parent WHERE records.id = ?';
    const passed = new Set([id]);
    for (let root = id; ;) {
      const parent = prepared<string>(this.database, sql).pluck().get(root);
      if (parent === undefined || passed.has(parent)) return root;
      passed.add((root = parent));
    }
  }

  isForked(root: string): boolean {
    return prepared(this.database, 'SELECT 1 FROM forks WHERE root = ?').get(root) !== undefined;
  }

  /** An edit replaces the value that its author saw. Those that competed with it stand until someone decides. */
  keptBy(id: string, shown: Values, keys: string[]): Extra['keeps'] {
    const open = prepared<string>(this.database, 'SELECT key FROM conflicts WHERE subject = ?').pluck().all(id);
    const touched = open.filter((key) => keys.includes(key));
    if (touched.length === 0) return undefined;
    const registers = registersOf(this.changes.ofRecord(id));
    const rivals = (key: string): string[] =>
      (registers.get(key) ?? [])
        .filter(({ value }) => !sameJson(value, key === DELETED ? false : valueAt(shown, key)))
        .map(({ change }) => versionOf(change));
    return Object.fromEntries(touched.map((key) => [key, rivals(key)]));
  }

  /** Rewrites an outermost record, its rows and their conflicts. The indexes are the caller's to rewrite. */
  settle(root: string): Moved[] {
    const { byId } = new RecordLogs(this.database, root);
    const records = [...settleTree(byId).values()];
    if (isForked(byId)) {
      prepared(this.database, 'INSERT OR IGNORE INTO forks (root) VALUES (?)').run(root);
      replaceConflicts(
        this.database,
        root,
        records.flatMap(({ id, conflicts }) => [...conflicts.keys()].map((key) => ({ subject: id, key }))),
      );
    }
    const lastOf = (id: string): number => byId.get(id)?.at(-1)?.num ?? 0;
    const newest = [...byId.keys()].reduce((highest, id) => Math.max(highest, lastOf(id)), 0);
    return records.flatMap((record) => this.store(record, lastOf(record.id), newest) ?? []);
  }

  private store(record: Settled, own: number, newest: number): Moved | undefined {
    const { id, profile, entity, parent, values, version, deleted, updatedAt } = record;
    const { database } = this;
    const sql = 'SELECT data, version, deleted, last_change AS lastChange FROM records WHERE id = ?';
    const row = prepared<Row>(database, sql).get(id);
    if (!row) return undefined;
    const before = JSON.parse(row.data) as Values;
    if (row.version === version && row.deleted === Number(deleted) && sameJson(before, values)) return undefined;
    const lastChange = own > row.lastChange ? own : newest;
    prepared(database, UPDATE).run(
      JSON.stringify(values),
      version,
      lastChange,
      updatedAt,
      Number(deleted),
      parent,
      profile,
      entity,
      id,
    );
    return { id, before };
  }
}
