import type { ImportOptions, ImportPreview } from '../../src-shared/operations/imports';
import type { Watch } from '../jobs/watch';
import type { EntityModel } from '../profiles/entity-model';
import type { Origin } from '../store/change-log';
import { cellText, isFilled } from '../tables/cell';
import type { DataFile } from '../tables/data-file';
import { Doubt } from '../tables/doubt';
import type { TableRow } from '../tables/table';
import type { Workspace } from '../workspace/workspace';
import { sheetsOf } from './choose-part';
import { describeImport, ImportBook } from './import-book';
import { obstacleTo, openFor, planImport } from './plan';
import { runPlan } from './run-import';

const ROWS_TRIED = 5000;
const SAMPLES = 3;

export function samplesOf(rows: TableRow[], column: number): string[] {
  const texts = rows
    .map(({ cells }) => cells[column])
    .filter(isFilled)
    .map((cell) => cellText(cell).slice(0, 60));
  return [...new Set(texts)].slice(0, SAMPLES);
}

/** What importing a file would do. It writes nothing. */
export async function previewImport(
  workspace: Workspace,
  model: EntityModel,
  path: string,
  options: ImportOptions,
  { origin, watch, wantsTrial }: { origin: Origin; watch: Watch; wantsTrial: boolean },
): Promise<ImportPreview> {
  let file: DataFile | undefined;
  try {
    file = await openFor(model, path, options, watch);
    const plan = planImport(file, model, options, watch);
    const { table, part, sample, reading, rowCount, questions, submissions } = plan;
    const [earlier] = new ImportBook(workspace.database).sameAs(model, file.digestOf(part));
    const obstacle = obstacleTo(plan);
    const running = { ...options, origin, watch, dryRun: true, skipInvalid: true, rowLimit: ROWS_TRIED };
    const trial =
      !wantsTrial || questions.length > 0 || obstacle ? null : await runPlan(workspace, file, plan, running);
    return {
      source: submissions?.main.system.source,
      sheets: submissions ? [] : sheetsOf(file),
      sheet: part.sheet,
      columns: table.columns.map((name, column) => ({
        name,
        target: reading.targets[column] ?? null,
        use: submissions?.main.uses.get(column),
        samples: samplesOf(sample, column),
      })),
      rowCount,
      questions,
      guesses: plan.notes.flatMap(({ question }) => question ?? []),
      hasCells: table.style.isJson !== true && !submissions,
      hasShortYears: plan.hasShortYears,
      obstacle,
      earlier: earlier && !submissions ? describeImport(earlier, model) : null,
      trial: trial && { tried: trial.tally.total, rows: trial.tally.shown, report: trial.report },
    };
  } catch (error) {
    if (!(error instanceof Doubt)) throw error;
    const sheets = file ? sheetsOf(file) : [];
    return {
      sheets,
      sheet: options.sheet ?? null,
      columns: [],
      rowCount: 0,
      questions: error.questions,
      guesses: [],
      hasCells: options.range !== undefined,
      hasShortYears: false,
      obstacle: null,
      earlier: null,
      trial: null,
    };
  } finally {
    file?.close();
  }
}
