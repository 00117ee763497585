import { BulkInsert } from '../../store/bulk-insert';
import { CHANGE_COLUMNS, type RawChange } from '../../store/change-log';
import { prepared } from '../../store/database';
import type { Workspace } from '../../workspace/workspace';

const MOST_HELD = 500;
const SHARED = ['device', 'profile', 'entity', 'author', 'source'] as const;

// OR FAIL spares SQLite a journal for each statement. The merge rolls back on any error.
const INSERT_CHANGES = new BulkInsert<RawChange>(
  (values) => `INSERT OR FAIL INTO changes (${CHANGE_COLUMNS}, extra)
  SELECT @device, @seq + column1, 'create', @profile, @entity, column2, column3, @author, @source, column4, column5, column6
  FROM (${values})`,
  5,
  ({ record, parents, at, data, extra }) => [record, parents, at, data, extra],
);
const ADD_RECORDS = `INSERT OR IGNORE INTO records (id, entity, parent, data, version, last_change, updated_at, deleted)
  SELECT record, ?, extra ->> '$.in[0]', data, device || ':' || seq, num, at, 0 FROM changes WHERE num > ? ORDER BY num`;

export interface CreationListener {
  /** Their row numbers follow `first`. */
  stored(first: number, run: RawChange[]): void;
  /** Some of these ids were here already, and those records were left as they are. */
  repeated(run: RawChange[]): void;
}

/** Writes a device's run of new records, each as it was created, with a few statements for all. */
export class Creations {
  private run: RawChange[] = [];
  private readonly entities = new Map<string, number>();

  constructor(
    private readonly workspace: Workspace,
    private readonly listener: CreationListener,
  ) {}

  /** It is the next change of its device. The database has it only after `flush`. */
  add(change: RawChange): void {
    const [first] = this.run;
    if (first && SHARED.some((key) => first[key] !== change[key])) this.flush();
    if (this.run.push(change) === MOST_HELD) this.flush();
  }

  holds(id: string): boolean {
    return this.run.some(({ record }) => record === id);
  }

  flush(): void {
    const { run } = this;
    const [first] = run;
    if (!first) return;
    this.run = [];
    const { database, changes } = this.workspace;
    const { device, profile, entity, author, source } = first;
    const before = changes.latest();
    INSERT_CHANGES.run(database, run, (from) => ({
      device,
      seq: BigInt(first.seq + from),
      profile,
      entity,
      author,
      source,
    }));
    const added = prepared(database, ADD_RECORDS).run(BigInt(this.numberOf(profile, entity ?? '')), before);
    if (added.changes === run.length) this.listener.stored(Number(added.lastInsertRowid) - run.length + 1, run);
    else this.listener.repeated(run);
  }

  private numberOf(profile: string, entity: string): number {
    const name = `${profile}/${entity}`;
    const num = this.entities.get(name) ?? this.workspace.profiles.numberEntity(profile, entity);
    this.entities.set(name, num);
    return num;
  }
}
