import { readFile } from 'node:fs/promises';
import { v7 as uuidv7 } from 'uuid';
import { FieldstoneError } from '../../src-shared/errors';
import { ATTACHMENT_LIMIT } from '../../src-shared/fields/attachments';
import type { ImportOptions, ImportReport } from '../../src-shared/operations/imports';
import type { RowRemark } from '../../src-shared/operations/units';
import { counted } from '../../src-shared/text/wording';
import { UNWATCHED, type Watch } from '../jobs/watch';
import { SubmissionPass } from '../odk/submissions/pass';
import { type EntityModel, rootModelOf } from '../profiles/entity-model';
import type { Origin } from '../store/change-log';
import { withFieldIndex } from '../store/field-index';
import type { DataFile } from '../tables/data-file';
import { Doubt } from '../tables/doubt';
import type { Workspace } from '../workspace/workspace';
import { ImportBook } from './import-book';
import { standsAlone } from './judge';
import { JudgeThread, rulesOf } from './judge-thread';
import { LongWrite } from './long-write';
import { Pass } from './pass';
import { obstacleTo, openFor, type Plan, planImport } from './plan';
import { Rejects, rejectsEnding } from './rejects';
import type { ReadProblem } from './row-reader';
import type { Tally } from './tally';
import { announce, hasPostSave, type Span, writtenIn } from './written';

/** Below this, a second thread costs more than it saves. */
const THREAD_BYTES = 1 << 20;

export interface Running extends ImportOptions {
  origin: Origin;
  watch?: Watch;
  dryRun?: boolean;
  /** For a dry run: how many rows to try. */
  rowLimit?: number;
  /** Where the rejected rows go, given the ending of their format. */
  rejectsPath?(ending: string): string;
  /** The program that starts a second thread. */
  script?: string;
}

export interface Imported {
  report: ImportReport;
  /** The rejects file, if one was written. */
  rejects: string | null;
  plan: Plan;
  tally: Tally;
}

/** The rows that every earlier import of the same file rejected, or undefined if there was none. */
function creatableRows(book: ImportBook, model: EntityModel, digest: string): Set<number> | undefined {
  const [latest, ...earlier] = book.sameAs(model, digest).map(({ rejectedRows }) => new Set(rejectedRows));
  return latest && new Set([...latest].filter((row) => earlier.every((rows) => rows.has(row))));
}

/** People mend a file and import all of it again. */
function namesakeOf(book: ImportBook, model: EntityModel, { name }: DataFile): RowRemark[] {
  const earlier = book.of([model]).find(({ fileName, undone, created }) => fileName === name && !undone && created > 0);
  if (!earlier) return [];
  const message = `Another version of ${name} made ${counted(earlier.created, 'record')} on ${earlier.at.slice(0, 10)}. A row that is in both makes a second record, unless rows are matched by a field, or one import is undone.`;
  return [{ row: null, message }];
}

/** Only the attachments that a written record names are taken in. */
async function addAttachments(
  workspace: Workspace,
  file: DataFile,
  { firstChange }: Span,
  watch: Watch,
): Promise<void> {
  if (file.attachments.length === 0) return;
  const texts = workspace.database.$client.prepare<[number], string>(
    `SELECT data FROM changes WHERE num >= ? AND data LIKE '%"hash"%'`,
  );
  const named = new Set<string>();
  for (const text of texts.pluck().iterate(firstChange))
    for (const hash of text.match(/[\da-f]{64}/g) ?? []) named.add(hash);
  for (const [index, { path, hash }] of file.attachments.entries()) {
    watch('Adding attachments', index, file.attachments.length);
    if (named.has(hash)) await workspace.files.add(await readFile(path));
  }
}

async function announceAll(workspace: Workspace, model: EntityModel, span: Span, origin: Origin): Promise<void> {
  if (!hasPostSave(workspace, model)) return;
  // The records are in by now, so this cannot be cancelled.
  await LongWrite.run(workspace, UNWATCHED, async (write) => {
    const pages = [...writtenIn(workspace, model, span)].toReversed();
    for (const ids of pages) await write.each(ids.toReversed(), (id) => announce(workspace, model, id, span, origin));
    write.commit();
  });
}

/** Runs a plan, all or nothing. */
export async function runPlan(
  workspace: Workspace,
  file: DataFile,
  plan: Plan,
  running: Running,
  thread?: JudgeThread,
): Promise<Imported> {
  const { origin, watch = UNWATCHED, dryRun = false, rowLimit = Infinity, skipInvalid = false } = running;
  const { model } = plan;
  const book = new ImportBook(workspace.database);
  const digest = file.digestOf(plan.part);
  const excluded = new Map<number, ReadProblem[]>();
  for (const { hash, size } of file.attachments) if (size <= ATTACHMENT_LIMIT) workspace.promisedFiles.add(hash);
  let helper = thread;

  const attempt = async (write: LongWrite): Promise<(Imported & { span?: Span }) | null> => {
    if (workspace.profiles.model(model.profile.key, model.entity.key) !== model)
      throw new FieldstoneError('conflict', 'The profile changed while the file was being read. Import it again.');
    const path = dryRun && rowLimit < Infinity ? undefined : running.rejectsPath?.(rejectsEnding(plan));
    const rejects = path === undefined ? undefined : new Rejects(path, plan);
    const creatable = running.again ? undefined : creatableRows(book, model, digest);
    const firstChange = workspace.changes.latest() + 1;
    const label = dryRun ? 'Checking rows' : 'Importing rows';
    const settings = {
      origin,
      watch,
      label,
      rowLimit,
      creatable,
      excluded,
      rejects,
      thread: helper,
    };
    const pass = plan.submissions
      ? new SubmissionPass(workspace, plan, plan.submissions, write, settings)
      : new Pass(workspace, plan, write, settings);
    // It may still hold batches of this pass when a second one starts.
    helper = undefined;
    try {
      const unlinked = await withFieldIndex(workspace.database, model.num, plan.match, () => pass.run());
      for (const [row, problems] of unlinked) excluded.set(row, problems);
      if (unlinked.size > 0) return null;

      const { tally } = pass;
      const isStopped = tally.counts.rejected > 0 && !skipInvalid;
      const span = { firstChange, lastChange: workspace.changes.latest() };
      const id = isStopped || dryRun || span.lastChange < firstChange ? null : uuidv7();
      const report = { ...tally.report(isStopped), import: id };
      if (tally.counts.created > 0 && !creatable && !running.again && plan.match === undefined && !plan.submissions)
        report.notes.push(...namesakeOf(book, model, file));
      if (id !== null) await addAttachments(workspace, file, span, watch);
      watch('Saving', 1, 1);
      const result = { report, rejects: rejects?.keep() ? rejects.path : null, plan, tally };
      if (isStopped || dryRun) return result;
      if (id !== null) {
        const { created, updated } = tally.counts;
        const entry = {
          id,
          entity: model.num,
          fileName: file.name,
          digest,
          at: new Date().toISOString(),
          author: origin.author,
        };
        book.add({ ...entry, ...span, created, updated, rejectedRows: tally.rejectedRows, undone: false });
      }
      write.commit();
      return { ...result, span };
    } finally {
      rejects?.discard();
    }
  };

  try {
    let result: Awaited<ReturnType<typeof attempt>> = null;
    while (!result) result = await LongWrite.run(workspace, watch, attempt);
    if (result.span) await announceAll(workspace, rootModelOf(model), result.span, origin);
    return result;
  } finally {
    workspace.promisedFiles.clear();
  }
}

/** Imports a file's records under the same rules as the forms. It throws a `Doubt` if the file needs an answer. */
export async function importFile(
  workspace: Workspace,
  model: EntityModel,
  path: string,
  running: Running,
): Promise<Imported> {
  const { watch = UNWATCHED, script, origin } = running;
  const file = await openFor(model, path, running, watch);
  const isWorthAThread =
    script !== undefined && file.size >= THREAD_BYTES && running.match === undefined && standsAlone(workspace, model);
  // It starts up while this thread surveys the file.
  const thread = isWorthAThread && file.attachments.length === 0 ? new JudgeThread(script, workspace) : undefined;
  try {
    const plan = planImport(file, model, running, watch);
    if (plan.questions.length > 0) throw new Doubt(plan.questions);
    const obstacle = obstacleTo(plan);
    if (obstacle) throw new FieldstoneError('bad_file', obstacle);
    const profile = model.profile.key;
    thread?.brief({
      profile,
      entity: model.entity.key,
      rules: rulesOf(workspace, profile),
      plan: plan.reading,
      origin,
    });
    return await runPlan(workspace, file, plan, running, thread);
  } finally {
    file.close();
    await thread?.close();
  }
}
