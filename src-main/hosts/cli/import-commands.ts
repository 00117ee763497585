import { existsSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { FieldstoneError } from '../../../src-shared/errors';
import { mappingToSave } from '../../../src-shared/imports/saved-mapping';
import { importSummary, undoSummary } from '../../../src-shared/imports/wording';
import { showMoment } from '../../../src-shared/fields/stamp';
import type { ImportOptions, ImportReport } from '../../../src-shared/operations/imports';
import { findNamed } from '../../../src-shared/profile/names';
import { counted, quoted } from '../../../src-shared/text/wording';
import { ImportBook } from '../../imports/import-book';
import type { Watch } from '../../jobs/watch';
import type { EntityModel } from '../../profiles/entity-model';
import { Doubt } from '../../tables/doubt';
import type { Workspace } from '../../workspace/workspace';
import { jobScript } from '../out-folder';
import { addImportFlags, type ImportFlags, optionsOf, refusalOf } from './import-flags';
import { interruptible } from './interruptible';
import type { Terminal } from './terminal';

const PROBLEMS_SHOWN = 50;

/** Beside the file, and never over another. */
function besideFile(file: string, ending: string): string {
  const stem = join(dirname(resolve(file)), basename(file, extname(file)).replace(/\.rejects(-\d+)?$/, ''));
  let path = `${stem}.rejects.${ending}`;
  for (let number = 2; existsSync(path); number += 1) path = `${stem}.rejects-${number}.${ending}`;
  return path;
}

function savedOptions(workspace: Workspace, model: EntityModel, name: string | undefined): ImportOptions {
  if (name === undefined) return {};
  const all = new ImportBook(workspace.database).mappingsOf(model);
  const saved = all.find((each) => each.name.toLowerCase() === name.toLowerCase());
  if (saved) return { ...saved.mapping, map: undefined, savedMap: saved.mapping.map };
  throw new FieldstoneError(
    'not_found',
    `There is no saved mapping ${quoted(name)}. ${all.length > 0 ? `Choose from: ${all.map((each) => each.name).join(', ')}.` : ''}`.trim(),
  );
}

async function createEntity(
  workspace: Workspace,
  names: string[],
  flags: ImportFlags,
  watch: Watch,
): Promise<ImportOptions> {
  const [profile = '', entity = '', file = ''] = names;
  if (flags.dryRun)
    throw new FieldstoneError('bad_input', '--create writes the entity, so it does not go with --dry-run.');
  const { blankProfile, profileFile, withDraftedEntity } = await import('../../imports/draft-entity');
  const profiled = await profileFile(file, optionsOf(flags), watch);
  const { fields } = profiled.draft;
  const source = findNamed(workspace.profiles.all(), profile)?.source ?? blankProfile(profile);
  workspace.publisher.publish(withDraftedEntity(source, entity, fields, profiled).profile, workspace.origin('import'));
  return { savedMap: Object.fromEntries(fields.map(({ column, key }) => [column, key])) };
}

function remarks(report: ImportReport, { skipInvalid }: ImportFlags): string[] {
  const { notes, problems, unmatchedColumns, moreProblems, alreadyImported, repairable, rejected, passed, unchecked } =
    report;
  const more = problems.length + moreProblems - PROBLEMS_SHOWN;
  return [
    ...notes.map(({ row, message }) => `Note${row === null ? '' : `, row ${row}`}: ${message}`),
    ...unmatchedColumns.map((name) => `The column ${quoted(name)} fits no field, and is left out. --map gives it one.`),
    ...problems.slice(0, PROBLEMS_SHOWN).map(({ row, message }) => `Row ${row}: ${message}`),
    more > 0 && `And ${counted(more, 'more problem')}. --rejects FILE lists every rejected row.`,
    repairable > 0 && `--repair would mend the shape in ${counted(repairable, 'row')}.`,
    rejected > 0 && passed > 0 && !skipInvalid && `--skip-invalid would import the other ${counted(passed, 'row')}.`,
    alreadyImported > 0 &&
      (report.source
        ? 'Submissions that have been imported before are passed over. --again gives their records the values in this file.'
        : 'This file has been imported before. --again makes its records a second time.'),
    unchecked > 0 && `An extension failed, so ${counted(unchecked, 'record is', 'records are')} marked unchecked.`,
  ].filter((line) => line !== false);
}

async function runImport(
  workspace: Workspace,
  terminal: Terminal,
  names: string[],
  flags: ImportFlags,
  watch: Watch,
): Promise<void> {
  const [profile = '', entity = '', file = ''] = names;
  const drafted =
    flags.create && !workspace.profiles.findModel(profile, entity)
      ? await createEntity(workspace, names, flags, watch)
      : {};
  const model = workspace.profiles.model(profile, entity);
  const options = optionsOf(flags, { ...drafted, ...savedOptions(workspace, model, flags.mapping) });
  const { dryRun, skipInvalid, rejects: named } = flags;
  if (named !== undefined && resolve(named) === resolve(file))
    throw new FieldstoneError('bad_input', '--rejects must not name the file that is imported.');
  const beside = skipInvalid && !dryRun ? (ending: string): string => besideFile(file, ending) : undefined;
  const rejectsPath = named === undefined ? beside : (): string => resolve(named);
  const { importFile } = await import('../../imports/run-import');
  const running = { ...options, origin: workspace.origin('import'), watch, dryRun, rejectsPath, script: jobScript() };
  const { report, rejects, plan } = await importFile(workspace, model, file, running);
  if (flags.saveMapping !== undefined && !dryRun) {
    const columns = plan.table.columns.map((name, index) => ({ name, target: plan.reading.targets[index] ?? null }));
    new ImportBook(workspace.database).saveMapping(model, {
      name: flags.saveMapping,
      ...mappingToSave(options, columns),
    });
  }
  for (const line of remarks(report, flags)) terminal.warn(line);
  terminal.result({ ...report, rejects }, [
    importSummary(report, { would: dryRun }),
    ...(dryRun ? ['This was a dry run, and nothing was written.'] : []),
    ...(rejects === null ? [] : [`The rejected rows are in ${rejects}`]),
    ...(report.import === null ? [] : [`To undo it: fieldstone imports undo ${report.import}`]),
  ]);
  if (report.rejected > 0) process.exitCode = 1;
}

export function addImportCommands(program: Command, terminal: Terminal): void {
  const command = program.command('import').description('import records, under the same rules as the forms');
  addImportFlags(command.argument('<profile>').argument('<entity>').argument('<file>')).action(
    (profile: string, entity: string, file: string, flags: ImportFlags) =>
      terminal
        .withWorkspace((workspace) =>
          interruptible(terminal.watch(), (watch) =>
            runImport(workspace, terminal, [profile, entity, file], flags, watch),
          ),
        )
        .catch((error: unknown) => Promise.reject(error instanceof Doubt ? refusalOf(error.questions) : error)),
  );

  const past = program.command('imports').description('list earlier imports of records, and undo one');
  past
    .command('list')
    .description('list the imports, newest first')
    .action(() =>
      terminal.withWorkspace((workspace) => {
        const all = new ImportBook(workspace.database).of(workspace.profiles.allModels());
        const lines = all.map(
          ({ id, at, fileName, entity, created, updated, undone }) =>
            `${id}  ${showMoment(at, workspace.settings.current)}  ${fileName} into ${entity}: ${created} created, ${updated} updated${undone ? ', undone' : ''}`,
        );
        terminal.result(all, lines.length > 0 ? lines : ['Nothing has been imported.']);
      }),
    );
  past
    .command('undo')
    .description("put an import's new records in the bin, and give the others their earlier values")
    .argument('[id]', 'the import (default: the latest that stands)')
    .action((id: string | undefined) =>
      terminal.withWorkspace(async (workspace) => {
        const chosen =
          id ?? new ImportBook(workspace.database).of(workspace.profiles.allModels()).find(({ undone }) => !undone)?.id;
        if (chosen === undefined) throw new FieldstoneError('not_found', 'There is no import to undo.');
        const { undoImport } = await import('../../imports/undo');
        const report = await interruptible(terminal.watch(), (watch) =>
          undoImport(workspace, chosen, workspace.origin('import'), watch),
        );
        for (const { title, reason } of report.kept) terminal.warn(`${quoted(title)} stays: ${reason}`);
        if (report.keptCount > 0 && report.removed + report.reverted === 0)
          throw new FieldstoneError('refused', 'Nothing of this import can be undone now.');
        terminal.result(report, [undoSummary(report)]);
      }),
    );
}
