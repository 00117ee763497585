import {
  type ImportReport,
  PARENT_RECORD,
  type PreviewRow,
  RECORD_ID,
  type RowProblem,
} from '../../src-shared/operations/imports';
import { counted, quoted } from '../../src-shared/text/wording';
import { cellText } from '../tables/cell';
import type { TableRow } from '../tables/table';
import type { Plan } from './plan';
import type { Outcome } from './row-saver';

const PROBLEMS_LISTED = 10_000;
const ROWS_SHOWN = { first: 50, rejected: 100 };
const CELL_SHOWN = 200;
const OWN_TARGETS = new Map([
  ['id', RECORD_ID],
  ['parent', PARENT_RECORD],
]);

/** What has become of the rows so far. */
export class Tally {
  readonly counts = { created: 0, updated: 0, unchanged: 0, alreadyImported: 0, rejected: 0 };
  readonly problems: RowProblem[] = [];
  readonly rejectedRows: number[] = [];
  /** The first rows, and the first that were rejected. */
  readonly shown: PreviewRow[] = [];
  /** What has come to light on the way. */
  readonly notes: ImportReport['notes'] = [];
  repairable = 0;
  /** By a field's label: the first row in which the rules emptied it, and in how many they did. */
  private readonly emptied = new Map<string, { row: number; count: number }>();
  private unchecked = 0;
  private moreProblems = 0;

  constructor(private readonly plan: Plan) {}

  get total(): number {
    return Object.values(this.counts).reduce((sum, count) => sum + count);
  }

  /** The first rows are kept, to be shown. */
  get wantsRows(): boolean {
    return this.shown.length < ROWS_SHOWN.first;
  }

  add(row: TableRow, outcome: Outcome): void {
    const { kind } = outcome;
    this.counts[kind] += 1;
    if (outcome.kind !== 'rejected') {
      this.unchecked += Number(outcome.unchecked === true);
      outcome.emptied?.forEach((label) => {
        const seen = this.emptied.get(label) ?? { row: row.number, count: 0 };
        this.emptied.set(label, { ...seen, count: seen.count + 1 });
      });
    } else {
      this.rejectedRows.push(row.number);
      for (const problem of outcome.problems)
        this.list({ row: row.number, ...problem, column: this.columnOf(problem.field) });
    }
    if (this.wantsRows || (kind === 'rejected' && this.counts.rejected <= ROWS_SHOWN.rejected))
      this.shown.push({
        row: row.number,
        cells: row.cells.map((cell) => cellText(cell).slice(0, CELL_SHOWN)),
        outcome: kind,
      });
  }

  list(problem: RowProblem): void {
    if (this.problems.length < PROBLEMS_LISTED) this.problems.push(problem);
    else this.moreProblems += 1;
  }

  report(isStopped: boolean): Omit<ImportReport, 'import'> {
    const { created, updated, unchanged, alreadyImported, rejected } = this.counts;
    const written = (count: number): number => (isStopped ? 0 : count);
    return {
      created: written(created),
      updated: written(updated + unchanged),
      rejected,
      problems: this.problems,
      moreProblems: this.moreProblems,
      unchanged: written(unchanged),
      alreadyImported,
      passed: created + updated + unchanged,
      unchecked: written(this.unchecked),
      repairable: this.repairable,
      ...(this.plan.submissions && { source: this.plan.submissions.main.system.source }),
      unmatchedColumns: this.plan.unmatched,
      notes: [
        ...this.plan.notes.map(({ row, message }) => ({ row, message })),
        ...this.notes,
        ...Array.from(this.emptied, ([label, { row, count }]) => ({
          row,
          message: `Given the new values, the rules empty ${quoted(label)} in ${counted(count, 'record')}. History keeps what it held.`,
        })),
      ],
    };
  }

  private columnOf(field: string | null): string | null {
    const { reading, table } = this.plan;
    const at = [field, `${field}@x`, OWN_TARGETS.get(field ?? '')].map((target) =>
      target ? reading.targets.indexOf(target) : -1,
    );
    return table.columns[at.find((index) => index >= 0) ?? -1] ?? null;
  }
}
