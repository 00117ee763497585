import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import { FieldstoneError } from '../../../src-shared/errors';
import type { RowRemark, UnitImport, UnitLayout } from '../../../src-shared/operations/units';
import { comparableName } from '../../../src-shared/profile/names';
import { counted, quoted } from '../../../src-shared/text/wording';
import type { TextTable } from '../../tables/text-table';
import { guessLayout } from '../../units/guess-layout';
import { checkUnitFileSize, importUnits, readUnitTable } from '../../units/import';
import type { Terminal } from './terminal';

const REMARKS_SHOWN = 50;

interface ImportOptions {
  level?: string[];
  parents?: string;
  fillDown?: boolean;
  dryRun?: boolean;
}

function readTable(path: string): TextTable {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found || found.isDirectory()) throw new FieldstoneError('not_found', `There is no file ${path}.`);
  checkUnitFileSize(found.size, basename(path));
  return readUnitTable(readFileSync(path), basename(path));
}

/** The columns that `WARD:WARDCODE` names. A header can itself hold a colon. */
function columnsNamed({ columns }: TextTable, names: string): number[] {
  const fitting = (name: string): number[] =>
    columns.flatMap((column, index) => (comparableName(column) === comparableName(name) ? [index] : []));
  return (fitting(names).length > 0 ? [names] : names.split(':')).map((name) => {
    const [index, ...others] = fitting(name);
    if (index !== undefined && others.length === 0) return index;
    const fault = index === undefined ? 'is no column' : 'are several columns';
    throw new FieldstoneError('bad_input', `There ${fault} ${quoted(name)}. The columns are: ${columns.join(', ')}.`);
  });
}

function layoutFrom(table: TextTable, { level, parents, fillDown = false }: ImportOptions): UnitLayout {
  if (parents !== undefined) {
    const [name, code, parent, extra] = columnsNamed(table, parents);
    if (name === undefined || code === undefined || parent === undefined || extra !== undefined) {
      throw new FieldstoneError('bad_input', '--parents takes three columns, as NAME:CODE:PARENT.');
    }
    return { kind: 'parents', name, code, parent };
  }
  const levels = level?.map((names) => {
    const [name = 0, code = null, extra] = columnsNamed(table, names);
    if (extra !== undefined) throw new FieldstoneError('bad_input', '--level takes NAME or NAME:CODE.');
    return { name, code };
  });
  if (levels) return { kind: 'levels', levels, fillDown };
  const guess = guessLayout(table);
  return guess.kind === 'levels' ? { ...guess, fillDown } : guess;
}

function remarkLines(kind: string, remarks: RowRemark[]): string[] {
  const lines = remarks
    .slice(0, REMARKS_SHOWN)
    .map(({ row, message }) => `${kind}${row === null ? '' : `, row ${row}`}: ${message}`);
  const more = remarks.length - lines.length;
  return more > 0 ? [...lines, `And ${more} more, which --json lists.`] : lines;
}

function describe({ columns, layout, levels, problems, hasBlankLevels, written }: UnitImport): string[] {
  const named = (...indexes: (number | null)[]): string =>
    indexes.flatMap((index) => (index === null ? [] : columns[index])).join(':');
  const flags =
    layout.kind === 'parents'
      ? [`--parents ${named(layout.name, layout.code, layout.parent)}`]
      : layout.levels.map(({ name, code }) => `--level ${named(name, code)}`);
  const couldFillDown = hasBlankLevels && layout.kind === 'levels' && !layout.fillDown;
  const cause = problems.length > 0 ? `, because of ${counted(problems.length, 'problem')}` : '';
  return [
    `Read as ${flags.join(' ')}`,
    ...levels.map(
      ({ name, units, added }) => `  ${name}: ${counted(units, 'unit')}, ${added.toLocaleString('en')} new`,
    ),
    ...(written ? [] : [`Nothing was written${cause}.`]),
    ...(couldFillDown ? ['If a blank level means the same as in the row above, add --fill-down.'] : []),
  ];
}

export function addUnitCommands(program: Command, terminal: Terminal): void {
  program
    .command('units')
    .description('import administrative units')
    .command('import')
    .description("add the units in a CSV or TSV table to a profile's")
    .argument('<profile>')
    .argument('<file>')
    .option(
      '--level <name[:code]>',
      'the columns of one level; repeat it from the top down',
      (names: string, earlier: string[] = []) => [...earlier, names],
    )
    .addOption(
      new Option('--parents <name:code:parent>', 'the columns of a table with one unit a row').conflicts([
        'level',
        'fillDown',
      ]),
    )
    .option('--fill-down', 'read blank upper levels as those of the row above')
    .option('--dry-run', 'say what would happen, and write nothing')
    .action((profile: string, file: string, options: ImportOptions) =>
      terminal.withWorkspace((workspace) => {
        const table = readTable(file);
        const layout = layoutFrom(table, options);
        const report = importUnits(workspace, { profile, table, layout, dryRun: options.dryRun === true });
        for (const line of [...remarkLines('Note', report.notes), ...remarkLines('Problem', report.problems)]) {
          terminal.warn(line);
        }
        terminal.result(report, describe(report));
        if (report.problems.length > 0) process.exitCode = 1;
      }),
    );
}
