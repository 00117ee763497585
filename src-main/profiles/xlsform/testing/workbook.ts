import { utils, write } from '@e965/xlsx';

/** A sheet from lines of cells parted by ` | `. The first line is row 1. */
export const cellsOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.split(/(?<!\|)\|(?!\|)/).map((cell) => cell.trim()));

export const gridsOf = (sheets) =>
  Object.entries(sheets).map(([sheet, rows]) => ({
    sheet,
    rows: () => (typeof rows === 'string' ? cellsOf(rows) : rows),
  }));

export function workbookOf(sheets, bookType = 'xlsx'): Buffer {
  const book = utils.book_new();
  for (const { sheet, rows } of gridsOf(sheets)) utils.book_append_sheet(book, utils.aoa_to_sheet(rows()), sheet);
  return write(book, { type: 'buffer', bookType });
}
