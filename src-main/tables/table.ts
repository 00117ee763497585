import { FieldstoneError } from '../../src-shared/errors';
import type { RowRemark } from '../../src-shared/operations/units';
import { counted, quoted } from '../../src-shared/text/wording';
import { type Cell, cellText, columnLetter, isFilled } from './cell';
import { unguarded } from './csv-text';
import { Doubt } from './doubt';
import { filledIn, findHeader, HEADER_SEARCH_ROWS, looksNumeric, widthOf } from './header';
import { LIMITS, overLimit } from './limits';
import { OtherTables } from './other-tables';

/** What a file's format says about how its values are written. */
export interface Style {
  /** It is CSV or TSV, whose text may be guarded against spreadsheets. */
  isText?: boolean;
  delimiter?: string;
  /** With nothing else to go by, `1.234` is a little over one. */
  pointIsDecimal?: boolean;
  /** Serial dates count from 1904. */
  from1904?: boolean;
  isJson?: boolean;
  /** Headers are cut to this many letters. */
  nameLength?: number;
}

/** A sheet's cells, with an entry for every row, blank or not. */
export interface Grid {
  name: string;
  rows(): Iterable<Cell[]>;
  notes: RowRemark[];
  style: Style;
}

export interface TableRow {
  /** As a spreadsheet shows it. */
  number: number;
  /** One for each column, and more where a row overflows, as when a comma in a name has shifted its cells. */
  cells: Cell[];
}

export interface Table {
  name: string;
  headers: string[];
  /** The headers, numbered where two are the same. */
  columns: string[];
  /** Those below the header that are not blank, from the first each time. */
  rows(): Iterable<TableRow>;
  /** What was guessed or passed over, for the user to check. It is whole once the rows have been read. */
  notes: RowRemark[];
  style: Style;
}

export interface TableHints {
  /** Whether a header names something that the caller knows. */
  isKnown?(name: string): boolean;
  range?: string;
}

const NOTE_LIMIT = 20;
const TOTALS = /^(grand )?(totals?|sum|totaux|summe|jumla):?$/i;

/** A name that comes again is numbered: `Name (2)`. */
export function distinctNames(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let free = name;
    for (let number = 2; taken.has(free); number += 1) free = `${name} (${number})`;
    taken.add(free);
    return free;
  });
}

function withinRange(grid: Grid, range: string): Grid {
  const [, left = '', top, right = '', bottom] =
    /^([a-z]{1,3})(\d+)(?::([a-z]{1,3})(\d*))?$/i.exec(range.replace(/[\s$]/g, '')) ?? [];
  if (top === undefined)
    throw new FieldstoneError('bad_input', `${quoted(range)} is no range of cells. Give one such as B9:F19.`);
  const count = (letters: string): number =>
    Array.from(letters.toUpperCase()).reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
  const margin = Array.from({ length: count(left) - 1 }, () => '');
  function* rows(): Generator<Cell[]> {
    let number = 0;
    for (const cells of grid.rows()) {
      number += 1;
      if (bottom && number > Number(bottom)) return;
      yield number < Number(top) ? [] : [...margin, ...cells.slice(margin.length, right ? count(right) : undefined)];
    }
  }
  return { ...grid, rows };
}

function severalTables(name: string, places: string): Doubt {
  const message = `${name} holds several tables, which cannot be read as one: ${places}. Put each on a sheet of its own, or say which cells one of them takes up.`;
  return new Doubt([{ setting: 'range', message, choices: [] }]);
}

/** The first rows, from the first that is not blank, and how many blank ones come before them. */
function sampleOf(grid: Grid): { sample: Cell[][]; blank: number } {
  const sample: Cell[][] = [];
  let blank = 0;
  for (const cells of grid.rows()) {
    if (sample.length === 0 && widthOf(cells) === 0) blank += 1;
    else if (sample.push(cells) >= 2 * HEADER_SEARCH_ROWS) break;
  }
  return { sample, blank };
}

/** Finds the table in a sheet's cells. */
export function tableIn(whole: Grid, { isKnown, range }: TableHints = {}): Table {
  const grid = range ? withinRange(whole, range) : whole;
  const { name, style } = grid;
  const { sample, blank } = sampleOf(grid);
  const at = range ? 0 : findHeader(sample.slice(0, HEADER_SEARCH_ROWS), isKnown);
  const header = sample[at];
  if (!header) throw new FieldstoneError('bad_file', `${name} is empty${range ? ` in ${range}` : ''}.`);
  const headerRow = blank + at + 1;
  const below = sample.slice(at + 1);
  const firstGap = below.findIndex((cells) => widthOf(cells) === 0);
  const others = new OtherTables(header, firstGap < 0 ? below : below.slice(0, firstGap));
  const above = OtherTables.above(sample.slice(0, at));
  if (above >= 0) throw severalTables(name, `one starts in row ${blank + above + 1}, and another in row ${headerRow}`);
  const beside = others.beside();
  if (beside) throw severalTables(name, `in row ${headerRow}, a second one starts in column ${beside}`);

  // A text row that is longer than its header has overflowed, but a sheet's cells cannot shift.
  const used = Math.max(...[header, ...below].map(widthOf));
  const width = style.isText ? Math.min(used, header.length) : used;
  if (width > LIMITS.columns) throw overLimit(`${name} has`, counted(LIMITS.columns, 'column'));
  const margin = Math.min(
    ...[header, ...below].map((cells) => cells.findIndex(isFilled)).filter((column) => column >= 0),
  );
  const headers = Array.from({ length: width }, (_, column) => cellText(header[column]).trim());
  const names = headers
    .map(
      (text, column) =>
        (style.isText ? unguarded(text) : text).replace(/\s+/g, ' ') || `Column ${columnLetter(column)}`,
    )
    .slice(margin);
  const columns = distinctNames(names);

  const notes = [...grid.notes];
  const note = (row: number, message: string): void => {
    if (notes.length < NOTE_LIMIT && !notes.some((each) => each.row === row)) notes.push({ row, message });
  };
  if (at > 0) note(headerRow, 'This row is read as the header, and what is above it as a title.');
  const lead = headers.findIndex(Boolean);
  const isHeader = (cells: Cell[]): boolean =>
    cells[lead] === header[lead] &&
    filledIn(header) > 1 &&
    headers.every((text, column) => text === cellText(cells[column]).trim());
  const isTotals = ({ cells }: TableRow): boolean => {
    const [word, ...figures] = cells.filter(isFilled);
    return TOTALS.test(cellText(word).trim()) && figures.length > 0 && figures.every(looksNumeric);
  };

  function* rows(): Generator<TableRow> {
    let [number, sinceGap] = [0, Infinity];
    let held: TableRow | undefined;
    for (const cells of grid.rows()) {
      number += 1;
      if (number <= headerRow) continue;
      if (!cells.some(isFilled)) {
        if (held) sinceGap = 0;
        continue;
      }
      if (isHeader(cells)) {
        note(number, 'This row repeats the header, and is left out.');
        continue;
      }
      if ((sinceGap += 1) <= 3 && !range && others.startsAt(cells))
        throw severalTables(name, `one starts in row ${headerRow}, and another in row ${number}`);
      if (held) yield held;
      while (cells.length < width) cells.push('');
      const isInMargin = margin > 0 && cells.slice(0, margin).some(isFilled);
      const own = margin > 0 ? cells.slice(margin) : cells;
      // What stands left of the table has no column either, and counts as overflow.
      if (isInMargin) own.push(...cells.slice(0, margin));
      held = {
        number,
        cells: own.length > columns.length ? own.slice(0, Math.max(columns.length, widthOf(own))) : own,
      };
    }
    if (held && isTotals(held)) note(held.number, 'This last row holds totals, and is left out.');
    else if (held) yield held;
  }
  return { name, headers: names, columns, rows, notes, style };
}
