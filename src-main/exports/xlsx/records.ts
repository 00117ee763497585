import { FieldstoneError } from '../../../src-shared/errors';
import { typeOf } from '../../../src-shared/fields/catalogue';
import { labelIn } from '../../../src-shared/profile/label';
import { titleOf } from '../../../src-shared/profile/title';
import { counted, quoted } from '../../../src-shared/text/wording';
import { entityLabel, type EntityModel } from '../../profiles/entity-model';
import type { Column, ExportedRecord, Layout } from '../columns';
import { idHeaders } from '../headers';
import type { Source, Writer } from '../source';
import { CELL_LIMIT, cellTypeOf, TEXT_CELLS } from './cells';
import { ROW_LIMIT, type Sheet, type SheetCell, type SheetColumn } from './sheet';
import { sheetNamer, workbookOf } from './workbook';

type Records = Source['records'];

const RECORD_LIMIT = ROW_LIMIT - 1;

function tooManyRows(model: EntityModel): FieldstoneError {
  return new FieldstoneError(
    'refused',
    `A sheet holds at most ${counted(RECORD_LIMIT, 'record')}, and ${entityLabel(model)} has more. Export a filtered list, or use CSV.`,
  );
}

function tooLong(
  { entity, context }: EntityModel,
  { field }: Column,
  { values }: ExportedRecord,
  length: number,
): FieldstoneError {
  const place = `${labelIn(field.label, context.language)} of ${quoted(titleOf(values, entity, context))}`;
  return new FieldstoneError(
    'refused',
    `${place} has ${counted(length, 'character')}, and a cell holds ${CELL_LIMIT.toLocaleString('en')}. Leave that column out, or use CSV or JSON.`,
  );
}

export function idColumns(model: EntityModel): SheetColumn[] {
  return idHeaders(model).map((header) => ({ header, type: TEXT_CELLS, width: 12 }));
}

export function fieldColumn({ header, field }: Column): SheetColumn {
  const type = cellTypeOf(field);
  const width = typeOf(field).bulky ? 36 : type === TEXT_CELLS || field.type === 'date_time' ? 22 : 15;
  return { header, type, width };
}

function sheetOf({ model, columns: all }: Layout, name: string, records: Records): Sheet {
  const columns = all.filter(({ rows }) => !rows);
  const types = columns.map(({ field }) => cellTypeOf(field));
  const isChild = model.holder() !== undefined;
  return {
    name,
    columns: [...idColumns(model), ...columns.map(fieldColumn)],
    filtered: true,
    *rows() {
      let count = 0;
      for (const record of records(`Writing ${entityLabel(model)}`)) {
        if (++count > RECORD_LIMIT) throw tooManyRows(model);
        const cells: SheetCell[] = isChild ? [record.id, record.parent ?? ''] : [record.id];
        for (const [index, column] of columns.entries()) {
          const { text, value } = column.cell(record.values);
          if (text.length > CELL_LIMIT) throw tooLong(model, column, record, text.length);
          cells.push(types[index]?.typed(value) ?? text);
        }
        yield cells;
      }
    },
  };
}

/** An entity's sheet, and then those of its child entities at every depth. */
function sheetsOf(layout: Layout, records: Records, named: (label: string) => string): Sheet[] {
  const own = sheetOf(layout, named(entityLabel(layout.model)), records);
  const below = layout.columns.flatMap((column) => {
    function* rows(step?: string): Generator<ExportedRecord> {
      for (const record of records(step)) yield* column.rowsOf(record);
    }
    return column.rows ? sheetsOf(column.rows, rows, named) : [];
  });
  return [own, ...below];
}

export const writeXlsx: Writer = (source) => {
  if (source.count > RECORD_LIMIT) throw tooManyRows(source.model);
  return workbookOf(sheetsOf(source, source.records, sheetNamer()));
};
