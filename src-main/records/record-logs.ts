import type { Values } from '../../src-shared/json';
import { type Settled, settleTree } from '../merge/record-tree';
import type { EntityModel } from '../profiles/entity-model';
import { type Change, ChangeLog } from '../store/change-log';
import { type Database, prepared } from '../store/database';
import { withRows } from './with-rows';

const WITH_ROWS = `WITH RECURSIVE tree (id) AS (
    VALUES (?) UNION SELECT records.id FROM tree CROSS JOIN records ON parent = tree.id
  ) SELECT id FROM tree`;

/** The changes of a record and of every row that it has ever had. */
export class RecordLogs {
  readonly byId: Map<string, Change[]>;

  constructor(
    database: Database,
    readonly id: string,
  ) {
    const changes = new ChangeLog(database);
    const ids = prepared<string>(database, WITH_ROWS).pluck().all(id);
    this.byId = new Map(ids.map((each) => [each, changes.ofRecord(each)]));
  }

  get own(): Change[] {
    return this.byId.get(this.id) ?? [];
  }

  /** What some of the changes amount to. */
  settled(counts: (change: Change) => boolean): Map<string, Settled> {
    return settleTree(new Map([...this.byId].map(([id, log]) => [id, log.filter(counts)])));
  }

  /** The record with its rows, as this device had it when its log ended at `num`. */
  after(model: EntityModel, num: number): { values: Values; deleted: boolean } | undefined {
    // Rows are written before their parent, and count from the parent's change.
    const end = this.own.findLast((change) => change.num <= num)?.num ?? 0;
    const records = this.settled((change) => change.num <= end);
    const record = records.get(this.id);
    return (
      record && { values: withRows(model, record.values, (row) => records.get(row)?.values), deleted: record.deleted }
    );
  }
}
