import type { Field } from '../../../src-shared/fields/catalogue';
import { type ImportOptions, PARENT_RECORD } from '../../../src-shared/operations/imports';
import { labelIn } from '../../../src-shared/profile/label';
import { typeOf } from '../../../src-shared/fields/catalogue';
import { quoted } from '../../../src-shared/text/wording';
import { REJECT_COLUMNS } from '../../imports/column-names';
import { columnNamed, targetNamed } from '../../imports/match-columns';
import type { Plan } from '../../imports/plan';
import { readAsIn } from '../../imports/read-as';
import { fieldOfTarget } from '../../imports/row-reader';
import { survey } from '../../imports/survey';
import type { Watch } from '../../jobs/watch';
import { type EntityModel, rowFieldsOf } from '../../profiles/entity-model';
import { isFilled } from '../../tables/cell';
import { headerIndexOf, tailsOf } from './header-index';
import { type AnswerColumns, columnsIn, matchAnswers } from './match-answers';
import { isBookkeeping, type SystemColumns } from './system-columns';
import type { Found } from './tables';

/** How one table of an export will be read. */
export interface TablePlan extends Plan {
  system: SystemColumns;
  answers: AnswerColumns[];
  isLabelled: boolean;
  /** For the columns that go to no field, and are not left out either: what becomes of each. */
  uses: Map<number, string>;
  /** The fields of child records that have no table: because they have no rows, or because it did not come along. */
  absent: { empty: string[]; lacking: string[] };
  children: { key: string; plan: TablePlan }[];
}

export interface Tables {
  ofRepeats: ReadonlyMap<EntityModel, Found>;
  /** A repeat that has no table has no rows. */
  isWhole: boolean;
}

/** The user's say on each column. Of a saved mapping, only what still fits counts. */
function givenTargets(
  model: EntityModel,
  { table }: Found,
  { map = {}, savedMap = {} }: ImportOptions,
): Map<number, string | null> {
  const saved = Object.entries(savedMap).filter(
    ([column, target]) =>
      table.columns.includes(column) &&
      (target === null || (model.fields.has(target.replace(/@[xy]$/, '')) && !Object.values(map).includes(target))),
  );
  return new Map(
    [...saved, ...Object.entries(map)].map(([name, target]) => [
      columnNamed(table, name),
      target === null ? null : targetNamed(model, target),
    ]),
  );
}

function usesOf({ table, system }: Found, answers: AnswerColumns[], model: EntityModel): TablePlan['uses'] {
  const counts = rowFieldsOf(model).map(([key]) => `${key}_count`);
  const uses: TablePlan['uses'] = new Map();
  for (const [column, header] of table.headers.entries()) {
    if (system.all.get(column)) uses.set(column, 'Kept among the record’s keys');
    else if (system.all.has(column) || isBookkeeping(header) || counts.includes(header.replace(/^.*[-/]/, '')))
      uses.set(column, 'The server’s own');
  }
  for (const answer of answers) {
    const isNote = typeOf(answer.field).valueless;
    const use = isNote
      ? 'A note, which holds nothing'
      : `Part of ${labelIn(answer.field.label, model.context.language)}`;
    for (const column of columnsIn(answer)) uses.set(column, use);
  }
  for (const column of [system.revision, system.instance]) uses.set(column, 'Identifies the submission');
  return uses;
}

export function planTable(
  model: EntityModel,
  found: Found,
  tables: Tables,
  asked: ImportOptions,
  watch: Watch,
): TablePlan {
  const { part, table, sample, system } = found;
  const { headers, columns } = table;
  const earlier = readAsIn(table, sample);
  const options = { ...asked, savedMap: asked.savedMap ?? earlier.map };
  const given = givenTargets(model, found, options);
  const fields = new Map(
    [...given].flatMap(([column, key]): [number, Field][] => {
      const field = model.fields.get(key ?? '');
      return field ? [[column, field]] : [];
    }),
  );
  const isOurs = (column: number): boolean => Object.values(REJECT_COLUMNS).includes(headers[column] ?? '');
  // An entity may have a field for one of these, unless its own column is there too.
  const isServers = (column: number): boolean => {
    const header = headers[column] ?? '';
    if (!system.all.has(column)) return isBookkeeping(header) && !model.fields.has(header.replace(/^meta[-/]/, ''));
    const { names, labels } = headerIndexOf(model);
    const isAsked = names.exactly(header).length + labels.exactly(header).length > 0;
    return !isAsked || headers.some((other, at) => at !== column && tailsOf(other).includes(header));
  };
  const matched = matchAnswers(model, headers, fields, (column) => isServers(column) || isOurs(column));
  const kept = matched.answers.filter(({ lead, field }) => given.get(lead) !== null || typeOf(field).valueless);
  const answers = kept.filter(({ field }) => !typeOf(field).valueless);
  const targets = headers.map((_header, column) => {
    if (column === system.parent) return PARENT_RECORD;
    return answers.find(({ lead }) => lead === column)?.field.key ?? given.get(column)?.match(/.+@[xy]$/)?.[0] ?? null;
  });
  const uses = usesOf(found, kept, model);
  const claimed = new Set(matched.answers.flatMap(columnsIn));
  const isBlank = (column: number): boolean =>
    /^Column [A-Z]+$/.test(headers[column] ?? '') && !sample.some(({ cells }) => isFilled(cells[column]));
  const unmatched = columns.filter(
    (_name, column) =>
      !uses.has(column) && !claimed.has(column) && !given.has(column) && !isOurs(column) && !isBlank(column),
  );
  const surveyed = survey(
    table,
    targets.map((target) => fieldOfTarget(model, target)),
    options,
    { isExport: false, earlier },
    watch,
  );

  const apart = rowFieldsOf(model).filter(([key]) => !targets.includes(key));
  const children = apart.flatMap(([key, rows]) => {
    const own = system.own < 0 ? undefined : tables.ofRepeats.get(rows);
    const bare = { ...options, map: undefined, savedMap: undefined };
    return own ? [{ key, plan: planTable(rows, own, tables, bare, watch) }] : [];
  });
  const tableless = apart.map(([key]) => key).filter((key) => !children.some((child) => child.key === key));
  const ofTable = ({ plan }: (typeof children)[number], text: string): string =>
    `${text} (in ${quoted(plan.part.sheet ?? '')})`;
  return {
    model,
    part,
    table,
    sample,
    system,
    answers,
    isLabelled: matched.isLabelled && system.source === 'KoboToolbox',
    uses,
    absent: tables.isWhole ? { empty: tableless, lacking: [] } : { empty: [], lacking: tableless },
    reading: { targets, conventions: surveyed.conventions, style: table.style, shapes: { repair: options.repair } },
    rowCount: surveyed.rowCount,
    hasShortYears: surveyed.hasShortYears,
    match: undefined,
    readAs: {
      map: Object.fromEntries([...given].map(([column, target]) => [columns[column] ?? '', target])),
      ...surveyed.decided,
    },
    children,
    unmatched: [...unmatched, ...children.flatMap((child) => child.plan.unmatched.map((name) => ofTable(child, name)))],
    questions: [surveyed, ...children.map(({ plan }) => plan)].flatMap(({ questions }) => questions),
    notes: [
      ...table.notes,
      ...surveyed.notes,
      ...children.flatMap((child) =>
        child.plan.notes.map(({ row, message }) => ({ row, message: ofTable(child, message) })),
      ),
    ],
  };
}
