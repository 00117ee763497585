import { RECORD_ID } from '../../src-shared/operations/imports';
import type { Watch } from '../jobs/watch';
import { type NewRecord, NewRecords } from '../records/new-records';
import type { Origin } from '../store/change-log';
import type { TableRow } from '../tables/table';
import type { Workspace } from '../workspace/workspace';
import { type Batch, batchesOf } from './batches';
import { repaired } from './cells/shapes';
import { Judge, standsAlone } from './judge';
import type { JudgeThread } from './judge-thread';
import type { LongWrite } from './long-write';
import type { Plan } from './plan';
import { PlanRows } from './plan-rows';
import type { Rejects } from './rejects';
import { RowPlaces } from './row-places';
import type { ReadProblem, ReadRow } from './row-reader';
import { type Outcome, RowSaver } from './row-saver';
import { Tally } from './tally';

const CREATED: Outcome = { kind: 'created' };

export interface PassSettings {
  origin: Origin;
  watch: Watch;
  label: string;
  rowLimit: number;
  /** For a file that has been imported before: the only rows that may make records. */
  creatable: ReadonlySet<number> | undefined;
  /** Rows whose links an earlier pass could not put in. */
  excluded: ReadonlyMap<number, ReadProblem[]>;
  rejects: Rejects | undefined;
  thread: JudgeThread | undefined;
}

export const canBeJudged = (workspace: Workspace, plan: Plan): boolean =>
  plan.match === undefined && standsAlone(workspace, plan.model);

/** One go through a file's rows, within a transaction. */
export class Pass {
  readonly tally: Tally;
  private readonly rows: PlanRows;
  private readonly places: RowPlaces;
  private readonly saver: RowSaver;
  private readonly bulk: NewRecords;

  constructor(
    private readonly workspace: Workspace,
    private readonly plan: Plan,
    private readonly write: LongWrite,
    private readonly settings: PassSettings,
  ) {
    this.tally = new Tally(plan);
    this.rows = new PlanRows(plan);
    this.places = new RowPlaces(workspace.records);
    this.saver = new RowSaver(workspace, plan, this.places, settings.origin);
    this.bulk = new NewRecords(workspace, plan.model, settings.origin);
  }

  /** Returns the rows that were written without their links, and then refused with them. */
  async run(): Promise<Map<number, ReadProblem[]>> {
    const { workspace, plan, write, tally } = this;
    const { origin, watch, label, rowLimit, creatable, thread } = this.settings;
    const total = Math.min(rowLimit, plan.rowCount);
    const own =
      canBeJudged(workspace, plan) && !creatable ? new Judge(workspace, plan.model, plan.reading, origin) : undefined;
    for await (const batch of batchesOf(plan.table.rows(), {
      own,
      thread: own && thread,
      guarded: (work) => write.guarded(work),
    })) {
      await this.take(batch);
      watch(label, tally.total, total);
      if (tally.total >= total) break;
    }
    this.bulk.finish();

    const unlinked = new Map<number, ReadProblem[]>();
    // What the rows past the limit would have been cannot be told.
    if (total < plan.rowCount) return unlinked;
    await write.each(this.saver.unfinished, (row) => {
      watch(label, total, total);
      const problems = this.saver.finish(row);
      if (problems.length > 0) unlinked.set(row.number, problems);
    });
    for (const orphan of this.rows.orphans()) {
      tally.counts.rejected += 1;
      tally.list({ ...orphan, column: null });
    }
    return unlinked;
  }

  private take(batch: Batch): Promise<void> {
    const { numbers, verdicts } = batch;
    const hasIds = this.plan.reading.targets.includes(RECORD_ID);
    const isWhole =
      verdicts.length > 0 && verdicts.every(Boolean) && this.bulk.areFree(verdicts as NewRecord[], hasIds);
    if (isWhole && !this.tally.wantsRows) {
      this.insert(numbers, verdicts as NewRecord[]);
      this.tally.counts.created += numbers.length;
      return Promise.resolve();
    }
    const rows = batch.rows();
    /** Up to here, a run of rows holds a clash, so each is looked at alone. */
    let singlyUntil = 0;
    return this.write.through(rows.length, (index) => {
      let end = index;
      while (verdicts[end] && (index >= singlyUntil || end === index)) end += 1;
      const run = verdicts.slice(index, end) as NewRecord[];
      if (run.length > 0 && this.bulk.areFree(run, hasIds)) {
        this.insert(numbers.slice(index, end), run);
        for (const row of rows.slice(index, end)) this.tally.add(row, CREATED);
      } else if (run.length > 1) [singlyUntil, end] = [end, index];
      else this.save(rows[(end = index + 1) - 1] as TableRow);
      return end;
    });
  }

  private insert(numbers: number[], records: NewRecord[]): void {
    const first = this.bulk.writeSome(records);
    numbers.forEach((number, index) => this.places.noteNumbered(first + index, number));
  }

  private save(row: TableRow): void {
    const { creatable, excluded, rejects, watch, label } = this.settings;
    watch(label, this.tally.total, Math.min(this.settings.rowLimit, this.plan.rowCount));
    const read = this.rows.read(row.cells);
    const problems = excluded.get(row.number);
    const outcome: Outcome = problems
      ? { kind: 'rejected', problems }
      : this.saver.save(read, row.number, { mayCreate: creatable?.has(row.number) ?? true });
    this.tally.add(row, outcome);
    if (outcome.kind !== 'rejected') return;
    rejects?.add(row, read, outcome.problems);
    if (outcome.problems.some(({ field }) => this.isRepairable(read, field))) this.tally.repairable += 1;
  }

  private isRepairable({ values }: ReadRow, key: string | null): boolean {
    const field = this.plan.model.fields.get(key ?? '');
    const input = field?.type === 'geometry' ? values[field.key] : undefined;
    return field?.type === 'geometry' && Boolean(input) && repaired(input ?? null, field) !== undefined;
  }
}
