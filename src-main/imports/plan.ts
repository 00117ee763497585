import { FieldstoneError } from '../../src-shared/errors';
import {
  type ImportOptions,
  type Mapping,
  type Note,
  PARENT_RECORD,
  type Question,
  RECORD_ID,
} from '../../src-shared/operations/imports';
import { quoted } from '../../src-shared/text/wording';
import type { Watch } from '../jobs/watch';
import { namesAQuestion } from '../odk/submissions/header-index';
import { planSubmissions, type Submissions } from '../odk/submissions/plan';
import { isSystemName } from '../odk/submissions/system-columns';
import { entityLabel, type EntityModel } from '../profiles/entity-model';
import { DataFile } from '../tables/data-file';
import { headerKey } from '../tables/header';
import type { Part } from '../tables/part';
import type { Table, TableRow } from '../tables/table';
import { childSheets, choosePart } from './choose-part';
import { fitsOf } from './column-names';
import { matchColumns, targetNamed } from './match-columns';
import { fieldForLayer, placeShapes } from './place-shapes';
import { readAsIn } from './read-as';
import { fieldOfTarget, type ReadingPlan } from './row-reader';
import { survey } from './survey';

const SAMPLE_ROWS = 200;

/** How one table will be read into one entity. Nothing has been written. */
export interface Plan {
  model: EntityModel;
  part: Part;
  table: Table;
  sample: TableRow[];
  reading: ReadingPlan;
  rowCount: number;
  hasShortYears: boolean;
  /** The field by which rows find their records. */
  match: string | undefined;
  /** What a few of its rows could not settle by themselves. */
  readAs: Mapping;
  /** The sheets of its child records, each with the field that it fills. */
  children: { key: string; plan: Plan }[];
  unmatched: string[];
  /** The import cannot run while there are any. */
  questions: Question[];
  notes: Note[];
  /** Set where the file holds submissions from phones. */
  submissions?: Submissions;
}

export function openFor(
  model: EntityModel | undefined,
  path: string,
  { range, encoding }: ImportOptions,
  watch: Watch,
): Promise<DataFile> {
  const isKnown =
    model && ((name: string) => fitsOf(model, name).length > 0 || isSystemName(name) || namesAQuestion(model, name));
  return DataFile.open(path, { range, encoding, isKnown }, watch);
}

export function sampleOf(table: Table): TableRow[] {
  const sample: TableRow[] = [];
  for (const row of table.rows()) if (sample.push(row) >= SAMPLE_ROWS) break;
  return sample;
}

function matchField(model: EntityModel, targets: (string | null)[], name: string | undefined): string | undefined {
  if (name === undefined || (headerKey(name) === 'id' && !model.fields.has(name))) return undefined;
  const key = targetNamed(model, name);
  if (targets.includes(key)) return key;
  throw new FieldstoneError(
    'bad_input',
    `Rows cannot be matched by ${quoted(name)}, since no column goes to that field.`,
  );
}

/** The part of a saved mapping that fits this file and today's fields, and that `map` does not overrule. */
function stillUsable(
  model: EntityModel,
  { columns }: Table,
  { savedMap = {}, map = {} }: ImportOptions,
): NonNullable<ImportOptions['map']> {
  const entries = Object.entries(savedMap).filter(([column, target]) => {
    const isThere = columns.some((name) => headerKey(name) === headerKey(column));
    const isKnown = target === null || target.startsWith('@') || model.fields.has(target.replace(/@[xy]$/, ''));
    return isThere && isKnown && (target === null || !Object.values(map).includes(target));
  });
  return Object.fromEntries(entries);
}

function planTable(
  file: DataFile,
  model: EntityModel,
  part: Part,
  table: Table,
  asked: ImportOptions,
  watch: Watch,
): Plan {
  const sample = sampleOf(table);
  const earlier = readAsIn(table, sample);
  const { savedMap = earlier.map, match = earlier.match, srid = earlier.srid, yearsFrom = earlier.yearsFrom } = asked;
  const options = { ...asked, savedMap, match, srid, yearsFrom };
  const shapeColumn = part.system === undefined ? undefined : table.columns.at(-1);
  const shapeField = shapeColumn === undefined ? undefined : fieldForLayer(model, sample);
  const given = { ...stillUsable(model, table, options), ...options.map };
  const map =
    shapeColumn && shapeField && !Object.values(given).includes(shapeField)
      ? { [shapeColumn]: shapeField, ...given }
      : given;
  const sheets = childSheets(file, model);
  const matched = matchColumns(model, table, sample, map, { hasOwnIds: sheets.length > 0 });
  const { targets, isExport } = matched;
  const fields = targets.map((target) => fieldOfTarget(model, target));
  const surveyed = survey(table, fields, options, { isExport, earlier }, watch);
  const shapes = placeShapes(model, part, table, sample, targets, options);
  const children = sheets.map(({ key, rows, ...sheet }) => ({
    key,
    plan: planTable(
      file,
      rows,
      sheet.part,
      sheet.table,
      { ...options, map: undefined, savedMap: undefined, match: undefined },
      watch,
    ),
  }));
  const ofSheet = ({ plan }: (typeof children)[number], text: string): string =>
    `${text} (sheet ${quoted(plan.part.sheet ?? '')})`;
  return {
    model,
    part,
    table,
    sample,
    reading: { targets, conventions: surveyed.conventions, style: table.style, shapes: shapes.rules },
    rowCount: surveyed.rowCount,
    hasShortYears: surveyed.hasShortYears,
    match: matched.questions.length > 0 ? undefined : matchField(model, targets, options.match),
    readAs: { map: given, match, srid, yearsFrom, ...surveyed.decided },
    children,
    unmatched: [
      ...matched.unmatched,
      ...children.flatMap((child) => child.plan.unmatched.map((name) => ofSheet(child, name))),
    ],
    questions: [matched, surveyed, shapes, ...children.map(({ plan }) => plan)].flatMap(({ questions }) => questions),
    notes: [
      ...[table, matched, surveyed, shapes].flatMap(({ notes }) => notes),
      ...children.flatMap((child) =>
        child.plan.notes.map(({ row, message }) => ({ row, message: ofSheet(child, message) })),
      ),
    ],
  };
}

/** Reads the whole file once. It throws a `Doubt` if even the table cannot be found without an answer. */
export function planImport(file: DataFile, model: EntityModel, options: ImportOptions, watch: Watch): Plan {
  const submitted = planSubmissions(file, model, options, watch);
  if (submitted) return submitted;
  const part = choosePart(file, model, options.sheet);
  const plan = planTable(file, model, part, part.table(), options, watch);
  const isUsed = (other: Part, within: Plan): boolean =>
    other === within.part || within.children.some((child) => isUsed(other, child.plan));
  const others = file.parts.filter((other) => !other.hidden && !isUsed(other, plan));
  if (options.sheet === undefined && others.length > 0) {
    const message = `The sheet ${quoted(part.sheet ?? '')} is read, and not ${others.map(({ sheet }) => quoted(sheet ?? '')).join(', ')}.`;
    plan.notes.unshift({ row: null, message });
  }
  return plan;
}

/** Why a plan would import nothing of use, if it would. */
export function obstacleTo({ model, table, reading: { targets }, rowCount }: Plan): string | null {
  const holder = model.holder();
  if (rowCount > 0 && !targets.some((target) => fieldOfTarget(model, target)) && !targets.includes(RECORD_ID)) {
    return `No column of ${table.name.replace(/,$/, '')} fits a field of ${entityLabel(model)}. Its columns are: ${table.columns.slice(0, 30).join(', ')}.`;
  }
  return holder && rowCount > 0 && !targets.includes(PARENT_RECORD) && !targets.includes(RECORD_ID)
    ? `${entityLabel(model)} records belong to a ${entityLabel(holder)}. Add a column “parent” with its id, its code or a unique value.`
    : null;
}
