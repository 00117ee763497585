import { FieldstoneError } from '../../src-shared/errors';
import type { RowRemark } from '../../src-shared/operations/units';
import { headOf, memorySource } from '../files/byte-source';
import { cellText } from './cell';
import { delimitedGrid } from './delimited';
import { formatOf } from './format';
import { tableIn } from './table';
import { openText } from './text-file';

const CONTROL_CHARACTER = /(?![\t\n\r\v\f\u0080-\u009f])\p{Cc}/u;

export interface TextRow {
  /** As a spreadsheet shows it. */
  number: number;
  /** Trimmed text, one for each column. */
  cells: string[];
  /** It has a value past the end of the header, as when a comma in a name has shifted its cells. */
  overflows: boolean;
}

/** A small table of names, all in memory. */
export interface TextTable {
  columns: string[];
  rows: TextRow[];
  notes: RowRemark[];
}

export function readTextTable(bytes: Uint8Array, fileName: string): TextTable {
  const source = memorySource(bytes, fileName);
  const format = formatOf(headOf(source));
  if (format !== 'delimited') {
    const why =
      format === 'zip' || format === 'workbook'
        ? 'is a workbook or an archive, not a text table'
        : 'is not a text table';
    throw new FieldstoneError('bad_file', `${fileName} ${why}. Save the table as CSV, and import that file.`);
  }
  const table = tableIn(delimitedGrid(openText(source)));
  const { headers: columns, notes } = table;
  const rows = Array.from(table.rows(), ({ number, cells }): TextRow => {
    const texts = columns.map((_name, column) => cellText(cells[column]).replace(/\r\n?/g, '\n').trim());
    if (texts.some((text) => CONTROL_CHARACTER.test(text))) {
      throw new FieldstoneError(
        'bad_file',
        `${fileName}, row ${number}: a control character is in the text. Remove it, and import the file again.`,
      );
    }
    return { number, cells: texts, overflows: cells.length > columns.length };
  });
  return { columns, rows, notes: notes.map(({ row, message }) => ({ row, message })) };
}
