import { CsvError, type Options, parse } from 'csv-parse/sync';
import { FieldstoneError } from '../../src-shared/errors';
import { type DecodedText, decodeText } from '../files/decode-text';
import { type Table, tableIn, usualLength } from './table';

const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_ROWS = 100;
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*(?:\n|$)/i;

/** How .xlsx and .ods files begin, and how .xls files do. */
const WORKBOOK_SIGNATURES = ['504b0304', 'd0cf11e0'];

/** A binary format shows itself within this many characters. */
const SIGNATURE_LENGTH = 16;
const OTHER_FORMAT = /^\s*(%PDF-|<[?!]|<html|<table|\{\\rtf|[[{]\s*["{])/i;
const CONTROL_CHARACTER = /(?![\t\n\v\f\u0080-\u009f])\p{Cc}/u;

/** Western words have no such run of special letters, but other scripts do when read as Windows-1252. */
const NOT_WESTERN = /[^\p{ASCII}\s]{4}/u;

const OPTIONS: Options = { record_delimiter: '\n', relax_column_count: true, relax_quotes: true, trim: true };

function textOf(bytes: Uint8Array, fileName: string): DecodedText {
  const refuse = (why: string): never => {
    throw new FieldstoneError('bad_file', `${fileName} ${why}. Save the table as CSV, and import that file.`);
  };
  if (WORKBOOK_SIGNATURES.includes(Buffer.from(bytes.subarray(0, 4)).toString('hex'))) {
    refuse('is a workbook or an archive, not a text table');
  }
  let decoded: DecodedText;
  try {
    decoded = decodeText(bytes, fileName);
  } catch (error) {
    // A picture can pass for damaged UTF-8, but that has no zero bytes.
    if (bytes.includes(0)) refuse('is not a text table');
    throw error;
  }
  // Old DOS programs end a file with Ctrl+Z.
  const text = decoded.text.endsWith('\u001a') ? decoded.text.slice(0, -1) : decoded.text;
  const control = text.search(CONTROL_CHARACTER);
  if (OTHER_FORMAT.test(text) || (control >= 0 && control < SIGNATURE_LENGTH && bytes.includes(0)))
    refuse('is not a text table');
  const refuseAt = (index: number, why: string): never => {
    throw new FieldstoneError('bad_file', `${fileName}, line ${text.slice(0, index).split('\n').length}: ${why}`);
  };
  if (control >= 0) refuseAt(control, 'a control character is in the text. Remove it, and import the file again.');
  const garbled = decoded.guessedEncoding && NOT_WESTERN.exec(text);
  if (garbled) refuseAt(garbled.index, 'the file does not say what encoding its letters are in. Save it as CSV UTF-8.');
  return { ...decoded, text };
}

/** The delimiter that splits the most rows into one number of cells, and then into the most cells. */
function guessDelimiter(text: string): string {
  const scored = DELIMITERS.map((delimiter) => {
    const sample = parse(text, { ...OPTIONS, delimiter, to: SAMPLE_ROWS, skip_records_with_error: true });
    return { delimiter, ...usualLength(sample) };
  });
  const [best] = scored.toSorted((a, b) => b.rows - a.rows || b.length - a.length);
  return best && best.rows > 0 ? best.delimiter : ',';
}

function split(text: string, delimiter: string, fileName: string): string[][] {
  try {
    return parse(text, { ...OPTIONS, delimiter }).map((cells) => cells.map((cell) => cell.trim()));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const why =
      error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quotation mark is never closed' : 'a quotation mark is out of place';
    throw new FieldstoneError(
      'bad_file',
      `${fileName}, row ${Number(error.records) + 1}: ${why}. Mend it, and import the file again.`,
    );
  }
}

/** Reads CSV or TSV however it was saved. Every cell stays text, so `007` keeps its zeros. */
export function readDelimited(bytes: Uint8Array, fileName: string): Table {
  const { text, guessedEncoding } = textOf(bytes, fileName);
  // A spreadsheet obeys a `sep=` line and does not show it, so it takes no row number.
  const [separatorLine = '', declared] = SEPARATOR_LINE.exec(text) ?? [];
  const body = text.slice(separatorLine.length);
  const table = tableIn(split(body, declared ?? guessDelimiter(body), fileName), fileName);
  if (guessedEncoding) {
    const example = /[^\s,;"]{0,20}\P{ASCII}[^\s,;"]{0,20}/u.exec(body)?.[0] ?? '';
    const message = `The file is not Unicode, and is read as ${guessedEncoding}. If “${example}” looks wrong, save it as CSV UTF-8.`;
    table.notes.unshift({ row: null, message });
  }
  return table;
}
