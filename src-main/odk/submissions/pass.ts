import { createHash } from 'node:crypto';
import { KEYS_FIELD } from '../../../src-shared/fields/keys';
import { propertyOf, type Values } from '../../../src-shared/json';
import { counted } from '../../../src-shared/text/wording';
import { wasUndone } from '../../imports/find-target';
import type { LongWrite } from '../../imports/long-write';
import type { PassSettings } from '../../imports/pass';
import type { Plan } from '../../imports/plan';
import { RowPlaces } from '../../imports/row-places';
import type { ReadProblem } from '../../imports/row-reader';
import { type Outcome, RowSaver } from '../../imports/row-saver';
import { Tally } from '../../imports/tally';
import { repaired } from '../../imports/cells/shapes';
import type { EntityModel } from '../../profiles/entity-model';
import type { TableRow } from '../../tables/table';
import type { Workspace } from '../../workspace/workspace';
import { awaitedAmong, withGapsNoted } from './awaited';
import type { Submissions } from './plan';
import { isNewer, isOnlyImported } from './revisions';
import { type Submission, SubmissionRows } from './submission-rows';
import { supplySubmission } from './supply';
import { KEPT } from './system-columns';

const BATCH = 200;
const KNOWN: Outcome = { kind: 'alreadyImported' };

const REMARKS = {
  absentFiles: (count: number) =>
    `${counted(count, 'submission names', 'submissions name')} a photo or file that did not come with this export, or that is over 30 MB. Each record keeps the name among its keys, and a later import with the media attaches the file.`,
  editedTwice: (count: number) =>
    `${counted(count, 'submission was', 'submissions were')} edited on the server and also here. The records stay as they are here.`,
  binned: (count: number) => `The records of ${counted(count, 'submission')} are in the bin, and stay there.`,
  refused: (count: number) =>
    `The server's review has rejected ${counted(count, 'submission')}. Each is imported all the same, with that among its keys.`,
};

/** One go through an export's submissions, within a transaction. */
export class SubmissionPass {
  readonly tally: Tally;
  private readonly model: EntityModel;
  private readonly reader: SubmissionRows;
  private readonly saver: RowSaver;
  /** The rows so far, by their records' ids. */
  private readonly seen = new Map<string, { row: number; digest: string }>();
  private readonly remarks = new Map<keyof typeof REMARKS, number[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly plan: Plan,
    private readonly submissions: Submissions,
    private readonly write: LongWrite,
    private readonly settings: PassSettings,
  ) {
    this.tally = new Tally(plan);
    this.model = submissions.form.modelOf(plan.model);
    this.reader = new SubmissionRows(submissions);
    const places = new RowPlaces(workspace.records);
    this.saver = new RowSaver(workspace, { ...plan, model: this.model }, places, settings.origin, supplySubmission);
  }

  /** Returns the rows that were written without their links, and then refused with them. */
  async run(): Promise<Map<number, ReadProblem[]>> {
    const { plan, write, tally } = this;
    const total = Math.min(this.settings.rowLimit, plan.rowCount);
    let batch: TableRow[] = [];
    for (const row of plan.table.rows()) {
      if (batch.push(row) < BATCH && tally.total + batch.length < total) continue;
      await write.each(batch, (each) => this.take(each, total));
      batch = [];
      if (tally.total >= total) break;
    }
    const unlinked = new Map<number, ReadProblem[]>();
    const isWhole = total === plan.rowCount;
    await write.each(isWhole ? this.saver.unfinished : [], (row) => {
      const problems = this.saver.finish(row);
      if (problems.length > 0) unlinked.set(row.number, problems);
    });
    const orphans = isWhole ? this.reader.rows.orphans() : [];
    tally.counts.rejected += orphans.length;
    for (const orphan of orphans) tally.list({ ...orphan, column: null });
    for (const [kind, rows] of this.remarks)
      tally.notes.push({ row: rows[0] ?? null, message: REMARKS[kind](rows.length) });
    return unlinked;
  }

  private take(row: TableRow, total: number): void {
    const { watch, label, excluded, rejects } = this.settings;
    watch(label, this.tally.total, total);
    const read = this.reader.read(row.cells);
    const problems = read.id === '' ? read.problems : excluded.get(row.number);
    const outcome: Outcome = problems
      ? { kind: 'rejected', problems }
      : (this.repeated(read, row.number) ?? this.save(read, row.number));
    this.tally.add(row, outcome);
    if (outcome.kind !== 'rejected') return;
    rejects?.add(row, read, outcome.problems);
    const isRepairable = ({ field: key }: ReadProblem): boolean => {
      const [field, input] = [this.model.fields.get(key ?? ''), read.values[key ?? '']];
      return field?.type === 'geometry' && Boolean(input) && repaired(input ?? null, field) !== undefined;
    };
    if (outcome.problems.some(isRepairable)) this.tally.repairable += 1;
  }

  /** A phone that gets no reply sends a submission again, and KoboToolbox has been known to keep both. */
  private repeated({ id, values: { [KEYS_FIELD]: _keys, ...answers } }: Submission, row: number): Outcome | undefined {
    const digest = createHash('sha256').update(JSON.stringify(answers)).digest('base64');
    const first = this.seen.get(id);
    if (!first) return void this.seen.set(id, { row, digest });
    const message = `Row ${first.row} has the same instance ID, with other answers.`;
    return first.digest === digest ? KNOWN : { kind: 'rejected', problems: [{ field: null, message }] };
  }

  private save(read: Submission, row: number): Outcome {
    const { workspace, model, submissions } = this;
    const record = workspace.records.find(model, read.id);
    if (record?.deleted && !wasUndone(workspace, read.id)) return this.remark('binned', row);
    const stored = record && !record.deleted ? workspace.records.withRows(model, record.values) : undefined;
    let lacksFiles = false;
    let values: Values | undefined = withGapsNoted(model, read.values, stored ?? {}, {
      lacksRows: (entity, key) => submissions.form.coverage.lacksRows(entity, key),
      onAbsentFile: () => void (lacksFiles = true),
    });
    if (stored && !submissions.overwrites) {
      const history = (): ReturnType<typeof workspace.changes.ofRecord> => workspace.changes.ofRecord(read.id);
      const isEdited = isNewer(values, stored, history);
      if (!isEdited || !isOnlyImported(history())) {
        if (isEdited) this.remark('editedTwice', row);
        values = awaitedAmong(model, values, stored);
        return values ? this.onItsClock({ ...read, values, problems: [] }, row) : KNOWN;
      }
    }
    const outcome = this.onItsClock({ ...read, values }, row);
    if (outcome.kind === 'rejected') return outcome;
    if (lacksFiles) this.remark('absentFiles', row);
    if (/rejected|not.approved/i.test(String(propertyOf(values[KEYS_FIELD], KEPT.review)))) this.remark('refused', row);
    return outcome;
  }

  /** A rule that reads the clock holds if it did at any time at which the phone may have run it. */
  private onItsClock(read: Submission, row: number): Outcome {
    const { form } = this.submissions;
    let best: Extract<Outcome, { kind: 'rejected' }> | undefined;
    for (const clock of read.clocks) {
      form.now = clock;
      const outcome = this.saver.save(read, row);
      if (outcome.kind !== 'rejected') return outcome;
      if (!best || outcome.problems.length < best.problems.length) best = outcome;
      if (!outcome.problems.some(({ field }) => form.readsClock(this.model, field ?? ''))) break;
    }
    return best ?? KNOWN;
  }

  private remark(kind: keyof typeof REMARKS, row: number): Outcome {
    if (!this.remarks.get(kind)?.push(row)) this.remarks.set(kind, [row]);
    return KNOWN;
  }
}
