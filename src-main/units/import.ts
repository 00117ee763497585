import { FieldstoneError } from '../../src-shared/errors';
import { UNIT_FILE_LIMIT, type UnitImport, type UnitLayout } from '../../src-shared/operations/units';
import { UnitIndex } from '../../src-shared/profile/admin-units';
import { type Label, textsOf } from '../../src-shared/profile/label';
import { counted, quoted } from '../../src-shared/text/wording';
import { comparable } from '../../src-shared/units/codes';
import { levelName } from '../../src-shared/units/wording';
import { readTextTable } from '../tables/text-table';
import type { Origin } from '../store/change-log';
import type { TextTable } from '../tables/text-table';
import type { Workspace } from '../workspace/workspace';
import { levelNameFrom } from './guess-layout';
import { ListedUnits } from './listed-units';
import { mergeUnits } from './merge';
import { readLevels } from './read-levels';
import { readParents } from './read-parents';
import { saveUnits } from './save';

/** The units are part of the profile, which every window loads whole. */
const ROW_LIMIT = 100_000;

export function checkUnitFileSize(size: number, fileName: string): void {
  if (size <= UNIT_FILE_LIMIT) return;
  throw new FieldstoneError('bad_file', `${fileName} is over ${UNIT_FILE_LIMIT / 2 ** 20} MB, which is the limit.`);
}

export function readUnitTable(bytes: Uint8Array, fileName: string): TextTable {
  checkUnitFileSize(bytes.length, fileName);
  const table = readTextTable(bytes, fileName);
  if (table.rows.length === 0) throw new FieldstoneError('bad_file', `${fileName} has no rows below its header.`);
  if (table.rows.length > ROW_LIMIT) {
    throw new FieldstoneError('bad_file', `${fileName} has over ${counted(ROW_LIMIT, 'row')}, which is the limit.`);
  }
  return table;
}

function checkColumns({ columns, rows }: TextTable, layout: UnitLayout, { problems, notes }: ListedUnits): void {
  const chosen =
    layout.kind === 'parents'
      ? [layout.name, layout.code, layout.parent]
      : layout.levels.flatMap(({ name, code }) => (code === null || code === name ? [name] : [name, code]));
  for (const [position, index] of chosen.entries()) {
    if (index >= columns.length) throw new FieldstoneError('bad_input', `The table has no column ${index + 1}.`);
    if (chosen.indexOf(index) < position) problems.add(null, `The column ${columns[index]} is chosen twice.`);
  }
  const unused = columns.filter((_name, index) => !chosen.includes(index) && rows.some(({ cells }) => cells[index]));
  if (unused.length > 0) notes.add(null, `Not imported: ${unused.join(', ')}.`);
  for (const { number } of rows.filter(({ overflows }) => overflows)) {
    problems.addEach(
      number,
      'This row has more cells than the header. Put quotation marks around a name with a comma.',
    );
  }
}

/** The profile's names for its levels, and then the file's for any deeper ones. */
function nameLevels(stored: Label[], headers: string[], { notes }: ListedUnits, language: string): Label[] {
  const names = headers.map(levelNameFrom);
  for (const [depth, label] of stored.entries()) {
    const name = names[depth];
    if (!name || textsOf(label).some((text) => comparable(text) === comparable(name))) continue;
    notes.add(null, `The column ${headers[depth]} goes into the level ${quoted(levelName(stored, depth, language))}.`);
  }
  const named = names.slice(0, names.findLastIndex(Boolean) + 1);
  return [...stored, ...named.map((name, depth) => name || levelName([], depth, language)).slice(stored.length)];
}

interface ImportRequest {
  profile: string;
  table: TextTable;
  layout: UnitLayout;
  dryRun: boolean;
  origin?: Origin;
}

/** Merges a table into a profile's units: all of it, or with any problem none. */
export function importUnits(workspace: Workspace, { table, layout, dryRun, ...wanted }: ImportRequest): UnitImport {
  const { key, profile, version } = workspace.profiles.get(wanted.profile);
  const { language } = workspace.settings.current;
  const stored = profile.adminUnits ?? { units: [] };

  const listed = new ListedUnits();
  for (const { row, message } of table.notes) listed.notes.add(row, message, `${row} ${message}`);
  checkColumns(table, layout, listed);
  let hasBlankLevels = false;
  if (layout.kind === 'levels') hasBlankLevels = readLevels(table, layout, listed);
  else readParents(table, layout, listed, new UnitIndex(stored.units), language);
  listed.noteSharedCodes();

  const { units, counts } = mergeUnits(stored.units, listed, language);
  const headers = layout.kind === 'levels' ? layout.levels.map(({ name }) => table.columns[name] ?? '') : [];
  const levels = nameLevels(stored.levels ?? [], headers.slice(0, counts.length), listed, language);
  const problems = listed.problems.list();
  const written = !dryRun && problems.length === 0 && counts.some(({ added }) => added > 0);
  if (written) {
    const adminUnits = levels.length > 0 ? { levels, units } : { units };
    saveUnits(workspace, { profile: key, version, adminUnits }, wanted.origin ?? workspace.origin('import'));
  }
  return {
    columns: table.columns,
    layout,
    levels: counts.map((count, depth) => ({ name: levelName(levels, depth, language), ...count })),
    problems,
    notes: listed.notes.list(),
    hasBlankLevels,
    written,
  };
}
