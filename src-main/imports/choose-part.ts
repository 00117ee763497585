import { FieldstoneError } from '../../src-shared/errors';
import { textsOf } from '../../src-shared/profile/label';
import { quoted } from '../../src-shared/text/wording';
import { type EntityModel, rowFieldsOf } from '../profiles/entity-model';
import type { DataFile } from '../tables/data-file';
import { Doubt } from '../tables/doubt';
import { headerKey } from '../tables/header';
import type { Part } from '../tables/part';
import type { Table } from '../tables/table';
import { fitsOf } from './column-names';

/** A sheet's table, or why it has none. */
function attempt(part: Part, { whole = false } = {}): Table | FieldstoneError {
  try {
    const table = part.table();
    if (whole) for (const row of table.rows()) void row;
    return table;
  } catch (error) {
    if (error instanceof FieldstoneError) return error;
    throw error;
  }
}

/** The sheets that hold the rows of an entity's child records, by the field that they go into. */
export function childSheets(
  file: DataFile,
  model: EntityModel,
): { key: string; rows: EntityModel; part: Part; table: Table }[] {
  if (file.parts.length < 2) return [];
  return rowFieldsOf(model).flatMap(([key, rows]) =>
    file.parts.flatMap((part) => {
      const table = attempt(part);
      const isTheirs =
        !(table instanceof Error) &&
        table.headers.some((header) => headerKey(header) === headerKey(`parent:${rows.entity.key}`));
      return isTheirs ? [{ key, rows, part, table }] : [];
    }),
  );
}

export const sheetsOf = ({ parts }: DataFile): string[] =>
  parts.flatMap(({ sheet, hidden }) => (sheet === null || hidden ? [] : sheet));

/** The sheet or layer that was named, or the one that is plainly meant. With no entity, only a single one is. */
export function choosePart(file: DataFile, model: EntityModel | undefined, name: string | undefined): Part {
  const { parts } = file;
  const noun = parts.some(({ system }) => system !== undefined) ? 'layer' : 'sheet';
  if (name !== undefined && parts.some(({ sheet }) => sheet !== null)) {
    const named =
      parts.find(({ sheet }) => sheet === name) ??
      parts.find(({ sheet }) => headerKey(sheet ?? '') === headerKey(name));
    if (named) return named;
    throw new FieldstoneError(
      'not_found',
      `${file.name} has no ${noun} ${quoted(name)}. It has: ${sheetsOf(file).join(', ')}.`,
    );
  }
  const shown = parts.some(({ hidden }) => !hidden) ? parts.filter(({ hidden }) => !hidden) : parts;
  if (shown.length === 1) return shown[0] as Part;

  const tried = shown.map((part) => ({ part, table: noun === 'sheet' ? attempt(part, { whole: true }) : undefined }));
  const score = ({ table }: (typeof tried)[number]): number =>
    !model || !table || table instanceof Error
      ? 0
      : table.headers.filter((header) => fitsOf(model, header).length > 0).length;
  const isOfRows = ({ table }: (typeof tried)[number]): boolean =>
    !!table &&
    !(table instanceof Error) &&
    table.headers.some((header) => header.startsWith('parent:') && header !== `parent:${model?.entity.key}`);
  const [best, next] = tried.filter((each) => !isOfRows(each)).toSorted((a, b) => score(b) - score(a));
  const names = model ? [model.entity.key, ...textsOf(model.entity.label)].map(headerKey) : [];
  const namesake = tried.find((each) => score(each) > 0 && names.includes(headerKey(each.part.sheet ?? '')));
  if (namesake) return namesake.part;
  const faults = tried.flatMap(({ table }) => (table instanceof Doubt ? table.message : []));
  if (best && noun === 'sheet' && faults.length === 0 && (!next || (score(best) > 0 && score(best) >= 2 * score(next))))
    return best.part;
  const choices = shown.map(({ sheet }) => ({ value: sheet ?? '', label: sheet ?? '' }));
  throw new Doubt([
    {
      setting: 'sheet',
      message: [`${file.name} has several ${noun === 'layer' ? 'layers' : 'sheets'}.`, ...faults.slice(0, 1)].join(' '),
      choices,
    },
  ]);
}
