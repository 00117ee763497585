import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { FieldstoneError } from '../../../src-shared/errors';
import { fileSource } from '../../files/byte-source';
import { type EntityModel, rootModelOf, rowFieldsOf } from '../../profiles/entity-model';
import { cellText } from '../../tables/cell';
import type { DataFile } from '../../tables/data-file';
import { headerKey } from '../../tables/header';
import type { Part } from '../../tables/part';
import type { Table, TableRow } from '../../tables/table';
import { repeatFilesOf } from '../../../src-shared/imports/repeat-files';
import { layoutOf } from '../layout';
import { headerIndexOf } from './header-index';
import { splitKey } from './ids';
import { columnsIn, matchAnswers } from './match-answers';
import { hasMarks, isBookkeeping, type SystemColumns, systemColumnsOf } from './system-columns';

const SAMPLE_ROWS = 200;

/** One table of an export: the submissions, or the rows of one repeat. */
export interface Found {
  part: Part;
  table: Table;
  sample: TableRow[];
  system: SystemColumns;
}

/** KoboToolbox can put a row of HXL tags under the header. */
const isTags = ({ cells }: TableRow): boolean => cells.every((cell) => /^(?:#|$)/.test(cellText(cell)));

function foundIn(part: Part, model: EntityModel): Found[] {
  if (part.system !== undefined) return [];
  const plain = part.table();
  if (plain.style.isJson) return [];
  const sample: TableRow[] = [];
  const isLikely = hasMarks(plain.headers);
  for (const row of isLikely ? plain.rows() : []) if (!isTags(row) && sample.push(row) >= SAMPLE_ROWS) break;
  const isAsked = (header: string): boolean =>
    layoutOf(rootModelOf(model))
      .models.map(headerIndexOf)
      .some(({ names, labels }) => names.find(header).length + labels.find(header).length > 0);
  const system = isLikely && systemColumnsOf(plain.headers, sample, isAsked);
  if (!system) return [];
  function* rows(): Generator<TableRow> {
    for (const row of plain.rows()) if (!isTags(row)) yield row;
  }
  // KoboToolbox parts cells with semicolons, and writes decimal points all the same.
  return [{ part, table: { ...plain, rows, style: { ...plain.style, pointIsDecimal: true } }, sample, system }];
}

/** The tables of submissions in a file. A sheet that cannot be read is left to the ordinary import to report. */
export function submissionTables(file: DataFile, model: EntityModel): Found[] {
  const faults: FieldstoneError[] = [];
  const found = file.parts.flatMap((part) => {
    try {
      return foundIn(part, model);
    } catch (error) {
      if (!(error instanceof FieldstoneError)) throw error;
      // A table of an export that cannot be read would leave its submissions without their rows.
      if (part.sheet?.endsWith('.csv')) faults.push(error);
      return [];
    }
  });
  if (found.length > 0 && faults[0]) throw faults[0];
  return found;
}

/** The tables of the repeats, where Central's zip has been unpacked. */
export function tablesBeside(file: DataFile, model: EntityModel): Found[] {
  if (file.unzipped.length > 0 || file.parts.length > 1) return [];
  const folder = dirname(file.path);
  const tables = (name: string): Found[] =>
    foundIn({ sheet: name, table: () => file.textTable(fileSource(join(folder, name))) }, model);
  const found = repeatFilesOf(basename(file.path), readdirSync(folder)).flatMap(tables);
  // `house-2024.csv` is the main table of another form, and `house-2024-rooms.csv` is one of its repeats.
  const names = found.map(({ part }) => part.sheet ?? '');
  const others = found.flatMap(({ part, system }) => (system.parent < 0 ? repeatFilesOf(part.sheet ?? '', names) : []));
  return found.filter(({ part, system }) => system.parent >= 0 && !others.includes(part.sheet ?? ''));
}

/** How many of a table's columns are answers of an entity. */
export function fitOf({ table, system }: Found, model: EntityModel): number {
  const skipped = (column: number): boolean => system.all.has(column) || isBookkeeping(table.headers[column] ?? '');
  return matchAnswers(model, table.headers, undefined, skipped).answers.flatMap(columnsIn).length;
}

/** Central names a repeat in its keys and its file's name. KoboToolbox names its sheet, cut to 31 characters. */
function isNamedFor({ part, sample, system }: Found, names: string[]): boolean {
  const sheet = part.sheet ?? '';
  const keyed = splitKey(cellText(sample[0]?.cells[system.own])).steps.at(-1)?.name;
  const cut = /^(.{20,}?)\.\.\.(?: \(\d+\))?$/.exec(sheet)?.[1];
  return names.some(
    (name) =>
      name === keyed ||
      headerKey(name) === headerKey(sheet) ||
      sheet.replace(/(?:~\d+)?\.csv$/i, '').endsWith(`-${name}`) ||
      (cut !== undefined && name.startsWith(cut)),
  );
}

/** Gives each entity of child records, at any depth, the table that is named for it or that fits it best. */
export function assignTables(root: EntityModel, tables: Found[], outermost: EntityModel): Map<EntityModel, Found> {
  const layout = layoutOf(outermost);
  const pairsWithin = (model: EntityModel): { rows: EntityModel; found: Found; score: number }[] =>
    rowFieldsOf(model).flatMap(([key, rows]) => {
      const names = [key, rows.entity.key, layout.nameOf(model.entity.key, key) ?? key];
      const own = tables.map((found) => {
        const fit = fitOf(found, rows);
        const isMostly =
          fit * 2 >
          found.table.headers.filter((header, column) => !found.system.all.has(column) && !isBookkeeping(header))
            .length;
        return { rows, found, score: isNamedFor(found, names) ? 10_000 + fit : isMostly ? fit : 0 };
      });
      return [...own, ...pairsWithin(rows)];
    });
  const assigned = new Map<EntityModel, Found>();
  for (const { rows, found, score } of pairsWithin(root).toSorted((a, b) => b.score - a.score))
    if (score > 0 && !assigned.has(rows) && ![...assigned.values()].includes(found)) assigned.set(rows, found);
  return assigned;
}
