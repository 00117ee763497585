import { CsvError, type Options, parse } from 'csv-parse/sync';
import { FieldstoneError } from '../../src-shared/errors';
import { usualLength } from './header';
import { LIMITS, overLimit, sizeText } from './limits';
import { type Grid } from './table';
import type { TextFile } from './text-file';

const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_ROWS = 100;
const PIECE_LENGTH = 32 * 1024;
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*(?:\r*\n|\r|$)/i;
const LINE_END = /\r?\r?\n|\r/;
const LINE_ENDS = new RegExp(LINE_END, 'g');

const OPTIONS: Options = {
  record_delimiter: ['\r\r\n', '\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  trim: true,
};

/** The delimiter that splits the most rows into one number of cells, and then into the most cells. */
function guessDelimiter(text: string): string {
  const scored = DELIMITERS.map((delimiter) => {
    const sample = parse(text, { ...OPTIONS, delimiter, to: SAMPLE_ROWS, skip_records_with_error: true });
    const { length, rows } = usualLength(sample);
    // In one column of lists, only some rows seem to have a delimiter, and not the header.
    const isOneColumn =
      sample[0]?.length === 1 &&
      sample.filter((cells) => cells.length === 1 && cells[0] !== '').length > Math.max(rows, 4);
    return { delimiter, length, rows: isOneColumn ? 0 : rows };
  });
  const [best] = scored.toSorted((a, b) => b.rows - a.rows || b.length - a.length);
  return best && best.rows > 0 ? best.delimiter : ',';
}

/** Just past the last line end that seems to be outside quotes, or 0 if there is none yet. */
function cutIn(text: string): number {
  // A last \r may be half of \r\n.
  const end = text.includes('\n') ? '\n' : '\r';
  const last = text.lastIndexOf(end, end === '\r' ? text.length - 3 : undefined) + 1;
  let [cut, isOpen] = [0, false];
  for (let from = 0; from < last;) {
    const found = text.indexOf('"', from);
    const quote = found < 0 || found > last ? last : found;
    const lineEnd = isOpen ? -1 : text.slice(from, quote).lastIndexOf(end);
    if (lineEnd >= 0) cut = from + lineEnd + 1;
    [from, isOpen] = [quote + 1, !isOpen];
  }
  return cut || last;
}

const isPrinting = (code: number): boolean => code > 32 && code < 127;

/** With no quotes there is nothing to parse, and cutting the text is ten times as fast. */
function unquotedRows(text: string, delimiter: string): string[][] {
  const rows: string[][] = [];
  const after = (mark: string, from: number): number => {
    const found = text.indexOf(mark, from);
    return found < 0 ? text.length : found;
  };
  for (let start = 0, next = after(delimiter, 0); start < text.length;) {
    const cells: string[] = [];
    for (const lineEnd = after('\n', start); start <= lineEnd;) {
      if (next < start) next = after(delimiter, start);
      const end = Math.min(next, lineEnd);
      const cell = text.slice(start, end);
      cells.push(
        start === end || (isPrinting(text.charCodeAt(start)) && isPrinting(text.charCodeAt(end - 1)))
          ? cell
          : cell.trim(),
      );
      start = end + 1;
    }
    rows.push(cells);
  }
  return rows;
}

/** The rows in whole lines of text, or null if a quoted cell runs on past them. */
function rowsIn(
  text: string,
  delimiter: string,
  refuse: (row: number, why: string) => never,
  isLast: boolean,
): string[][] | null {
  if (!text.includes('"')) return unquotedRows(text.includes('\r') ? text.replace(LINE_ENDS, '\n') : text, delimiter);
  try {
    const rows = parse(text, { ...OPTIONS, delimiter });
    // A stray quote that a later one happens to close would swallow the rows between them.
    const swallows = (cell: string): boolean =>
      cell.startsWith('"') && LINE_END.test(cell) && !text.includes(`"${cell.replaceAll('"', '""')}"`);
    const broken = rows.findIndex((cells) => cells.some(swallows));
    return broken < 0 ? rows : refuse(broken, 'a quotation mark is never closed');
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const isOpen = error.code === 'CSV_QUOTE_NOT_CLOSED';
    if (isOpen && !isLast) return null;
    return refuse(Number(error.records), `a quotation mark is ${isOpen ? 'never closed' : 'out of place'}`);
  }
}

/** Short pieces, since the rows of one are all in memory at once. */
function* piecesOf(file: TextFile): Generator<string> {
  for (const text of file.texts())
    for (let at = 0; at < text.length; at += PIECE_LENGTH) yield text.slice(at, at + PIECE_LENGTH);
}

function* gridRows(file: TextFile, skip: number, delimiter: string): Generator<string[]> {
  let [pending, count, tried] = ['', 0, 0];
  const refuse = (row: number, why: string): never => {
    throw new FieldstoneError(
      'bad_file',
      `${file.name}, row ${count + row + 1}: ${why}. Mend it, and import the file again.`,
    );
  };
  for (const text of piecesOf(file)) {
    pending += text.slice(skip);
    skip = 0;
    const isTooLong = pending.length > LIMITS.row;
    // Trying again only when the text has doubled keeps a long cell from being parsed over and over.
    if (pending.length < 2 * tried && !isTooLong) continue;
    const cut = cutIn(pending);
    const rows = cut > 0 ? rowsIn(pending.slice(0, cut), delimiter, refuse, isTooLong) : null;
    if (!rows && isTooLong) throw overLimit(`${file.name}, row ${count + 1}, is`, sizeText(LIMITS.row));
    tried = rows ? 0 : pending.length;
    if (!rows) continue;
    pending = pending.slice(cut);
    count += rows.length;
    yield* rows;
  }
  // Old DOS programs end a file with Ctrl+Z.
  yield* rowsIn(pending.endsWith('\u001a') ? pending.slice(0, -1) : pending, delimiter, refuse, true) ?? [];
}

/** Reads CSV or TSV however it was saved. Every cell stays text, so `007` keeps its zeros. */
export function delimitedGrid(file: TextFile): Grid {
  const [head = ''] = file.texts();
  // A spreadsheet obeys a `sep=` line and does not show it, so it takes no row number.
  const [separatorLine = '', declared] = SEPARATOR_LINE.exec(head) ?? [];
  const delimiter = declared ?? guessDelimiter(head);
  return {
    name: file.name,
    rows: () => gridRows(file, separatorLine.length, delimiter),
    notes: file.notes,
    style: { isText: true, pointIsDecimal: delimiter === ',', delimiter },
  };
}
