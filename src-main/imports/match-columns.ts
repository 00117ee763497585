import { FieldstoneError } from '../../src-shared/errors';
import { ID } from '../../src-shared/fields/link';
import { PARENT_RECORD, type Question, RECORD_ID } from '../../src-shared/operations/imports';
import type { RowRemark } from '../../src-shared/operations/units';
import { labelIn } from '../../src-shared/profile/label';
import { quoted } from '../../src-shared/text/wording';
import { entityLabel, type EntityModel } from '../profiles/entity-model';
import { type Cell, cellText, isFilled } from '../tables/cell';
import { headerKey } from '../tables/header';
import type { Table, TableRow } from '../tables/table';
import { type Fit, fitsOf, importableFields, REJECT_COLUMNS } from './column-names';
import { otherUnitThan } from './header-units';

export interface Matched {
  /** For each column: a field's key, the record's id, its parent, or null. */
  targets: (string | null)[];
  unmatched: string[];
  questions: Question[];
  notes: RowRemark[];
  /** Its rows have Fieldstone's own ids. */
  isExport: boolean;
}

export const isRecordId = (cell: Cell): boolean => typeof cell === 'string' && ID.test(cell.trim().toLowerCase());

/** The target that a user has named, by key or label. */
export function targetNamed(model: EntityModel, name: string): string {
  const [key = '', axis] = name.split(/@(?=[xy]$)/);
  if (name === RECORD_ID || (name === PARENT_RECORD && model.holder())) return name;
  const [fit, other] = fitsOf(model, key);
  if (fit && !other)
    return axis && model.fields.get(fit.target)?.type === 'geometry' ? `${fit.target}@${axis}` : fit.target;
  const keys = importableFields(model).map((field) => field.key);
  throw new FieldstoneError(
    'not_found',
    `${entityLabel(model)} has no field ${quoted(name)}. Its fields are: ${keys.join(', ')}.`,
  );
}

export function columnNamed({ name: file, columns }: Table, name: string): number {
  const index = columns.includes(name)
    ? columns.indexOf(name)
    : columns.findIndex((column) => headerKey(column) === headerKey(name));
  if (index >= 0) return index;
  throw new FieldstoneError(
    'not_found',
    `${file} has no column ${quoted(name)}. Its columns are: ${columns.join(', ')}.`,
  );
}

/**
 * Decides what each column holds: as `map` says, or else by its header. `sample` is the table's first rows. With
 * `hasOwnIds`, other sheets refer to its rows by whatever its id column holds.
 */
export function matchColumns(
  model: EntityModel,
  table: Table,
  sample: TableRow[],
  map: Record<string, string | null> = {},
  { hasOwnIds = false } = {},
): Matched {
  const { headers, columns } = table;
  const questions: Question[] = [];
  const notes: RowRemark[] = [];
  const filled = (column: number): Cell[] => sample.map(({ cells }) => cells[column]).filter(isFilled);
  const labelOf = (target: string): string =>
    labelIn(model.fields.get(target)?.label ?? target.slice(1), model.context.language);
  const given = new Map(Object.entries(map).map(([name, target]) => [columnNamed(table, name), target]));
  const isOurs = (column: number): boolean => Object.values(REJECT_COLUMNS).includes(headers[column] ?? '');

  const fits = headers.map((header, column): Fit | undefined => {
    const named = given.get(column);
    if (named !== undefined) return named === null ? undefined : { target: targetNamed(model, named), rank: -1 };
    if (isOurs(column)) return undefined;
    if (headerKey(header) === 'id') {
      const cells = filled(column);
      const isFirstOfTwo = headers.slice(column + 1).some((other) => headerKey(other) === 'id');
      const isFirst = headers.findIndex((other) => headerKey(other) === 'id') === column;
      if (isFirst && (isFirstOfTwo || cells.some(isRecordId))) return { target: RECORD_ID, rank: 0 };
    }
    const [fit, ...others] = fitsOf(model, header, table.style.nameLength);
    if (fit && others.length > 0) {
      const choices = [fit, ...others].map(({ target }) => ({
        value: target,
        label: `${labelOf(target)} (${target})`,
      }));
      questions.push({
        setting: 'map',
        column: columns[column],
        message: `The column ${quoted(header)} fits several fields.`,
        choices,
      });
      return undefined;
    }
    const field = model.fields.get(fit?.target ?? '');
    const unit = field && otherUnitThan(header, field);
    if (!field || !unit) return fit;
    questions.push({
      setting: 'map',
      column: columns[column],
      message: `The column ${quoted(header)} is in another unit than its field (${unit}), and numbers are not converted.`,
      choices: [{ value: field.key, label: 'Take its numbers as they are' }],
    });
    return undefined;
  });

  const targets = fits.map((fit, column) => {
    const rivals = [...fits.keys()].filter((other) => other !== column && fits[other]?.target === fit?.target);
    if (!fit || rivals.some((other) => (fits[other]?.rank ?? 0) < fit.rank)) return null;
    const twin = rivals.find((other) => other < column && fits[other]?.rank === fit.rank);
    if (twin === undefined) return fit.target;
    const message = `The columns ${quoted(columns[twin] ?? '')} and ${quoted(columns[column] ?? '')} both fit ${labelOf(fit.target)}. Leave one out, or give it another field.`;
    questions.push({ setting: 'map', column: columns[column], message, choices: [] });
    return null;
  });

  // A column is no point without the other axis, nor beside a column that holds the whole shape.
  for (const [column, target] of targets.entries()) {
    const [key = '', axis] = target?.split(/(?<=.)@/) ?? [];
    if (
      axis &&
      !given.has(column) &&
      (targets.includes(key) || !targets.includes(`${key}@${axis === 'x' ? 'y' : 'x'}`))
    )
      targets[column] = null;
  }
  const ids = filled(targets.indexOf(RECORD_ID));
  const isSerial =
    !hasOwnIds &&
    ids.length > 0 &&
    ids.every((cell) => /^\d+$/.test(cellText(cell).trim())) &&
    !given.has(targets.indexOf(RECORD_ID));
  if (isSerial) {
    const column = targets.indexOf(RECORD_ID);
    notes.push({
      row: null,
      message: `The column ${quoted(columns[column] ?? '')} holds numbers of the file's own, and no record's id. Each row makes a new record.`,
    });
    targets[column] = null;
  }
  const isBlank = (column: number): boolean =>
    /^Column [A-Z]+$/.test(headers[column] ?? '') && filled(column).length === 0;
  const unmatched = columns.filter(
    (_name, column) => targets[column] === null && !given.has(column) && !isOurs(column) && !isBlank(column),
  );
  return { targets, unmatched, questions, notes, isExport: ids.some(isRecordId) };
}
