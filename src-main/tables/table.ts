import { FieldstoneError } from '../../src-shared/errors';

export interface TableRow {
  /** As a spreadsheet shows it. */
  number: number;
  /** Trimmed text, one for each column. */
  cells: string[];
  /** It has a value past the end of the header, as when a comma in a name has shifted its cells. */
  overflows: boolean;
}

export interface Table {
  columns: string[];
  /** Those below the header that are not blank. */
  rows: TableRow[];
  /** What was guessed or passed over, for the user to check. */
  notes: { row: number | null; message: string }[];
}

const HEADER_SEARCH_ROWS = 50;

const filledIn = (cells: string[] = []): number => cells.filter(Boolean).length;
const widthOf = (cells: string[]): number => cells.findLastIndex(Boolean) + 1;

/** `A` for 0, `AA` for 26. */
function columnLetter(index: number): string {
  return (index < 26 ? '' : columnLetter(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

/** The number of cells, above one, that the most rows have, and how many rows have it. */
export function usualLength(grid: string[][]): { length: number; rows: number } {
  const rowsByLength = new Map<number, number>();
  for (const { length } of grid) if (length > 1) rowsByLength.set(length, (rowsByLength.get(length) ?? 0) + 1);
  const [length, rows] = [...rowsByLength].toSorted((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  return { length, rows };
}

/** A title fills few of the columns, or fewer than all with a blank row under it. */
function findHeader(grid: string[][]): number {
  const first = grid.findIndex((cells) => filledIn(cells) > 0);
  const sample = grid.slice(first, first + HEADER_SEARCH_ROWS);
  const counts = sample.map((cells) => filledIn(cells));
  // One row that overflows must not make the header look short.
  const most = Math.min(Math.max(...counts), usualLength(sample).length || Infinity);
  const isHeader = (count: number, index: number): boolean =>
    count >= most || (count > most / 2 && counts[index + 1] !== 0);
  return first < 0 ? first : first + counts.findIndex(isHeader);
}

/** Finds the table in a sheet's cells. `grid` has an entry for every row, blank or not. */
export function tableIn(grid: string[][], fileName: string): Table {
  const at = findHeader(grid);
  const header = grid[at];
  if (!header) throw new FieldstoneError('bad_file', `${fileName} is empty.`);

  const notes: Table['notes'] = [];
  if (grid.slice(0, at).some((cells) => filledIn(cells) > 0)) {
    notes.push({ row: at + 1, message: 'This row is read as the header, and what is above it as a title.' });
  }
  const used = grid.slice(at).reduce((widest, cells) => Math.max(widest, widthOf(cells)), 0);
  const columns = header
    .slice(0, used)
    .map((name, index) => name.replace(/\s+/g, ' ') || `Column ${columnLetter(index)}`);

  const rows: TableRow[] = [];
  for (const [index, cells] of grid.entries()) {
    if (index <= at || widthOf(cells) === 0) continue;
    if (header.every((name, column) => name === (cells[column] ?? ''))) {
      notes.push({ row: index + 1, message: 'This row repeats the header, and is left out.' });
      continue;
    }
    rows.push({
      number: index + 1,
      cells: columns.map((_name, column) => cells[column] ?? ''),
      overflows: widthOf(cells) > columns.length,
    });
  }
  return { columns, rows, notes };
}
