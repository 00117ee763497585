import { type CellObject, read, set_cptable, SSF, type WorkBook, type WorkSheet } from '@e965/xlsx';
import * as codePages from '@e965/xlsx/dist/cpexcel.full.mjs';
import { FieldstoneError, messageOf } from '../../src-shared/errors';
import { digitsOf } from '../../src-shared/fields/exact-number';
import { type ByteSource, wholeOf } from '../files/byte-source';
import { decodeText } from '../files/decode-text';
import type { Cell } from './cell';
import { LIMITS, overLimit, sizeText } from './limits';
import { clockOfSerial, type Counter, momentOfSerial } from './serial-dates';
import type { Grid } from './table';

const formats = SSF as { is_date(format: string): boolean };

/** In any language. An ODS file may store such a result as 0 or as text. */
const SHOWN_ERROR = /^(#[¡¿]?[\p{Lu}/0]+\s?[!?]|#N\/[AD]|Err\s?:\d{3})$/u;

export interface Sheet extends Grid {
  sheet: string;
  hidden: boolean;
}

type Calendar = (serial: number) => string | null;

function counterOf({ bookType, Props }: WorkBook): Counter {
  if (bookType === 'ods' || bookType === 'fods') return 'sheetJs';
  return Props?.Application?.startsWith('LibreOffice') ? 'libreOffice' : 'excel';
}

/** A spreadsheet shows 15 digits, and what lies beyond is noise: 0.1 + 0.2. */
const shownDigits = (number: number): number => (Number.isInteger(number) ? number : Number(number.toPrecision(15)));

function numberCell({ w: shown, z }: CellObject, number: number, momentOf: Calendar): Cell {
  // An ODS file may give only what a cell shows.
  const format = typeof z === 'string' && z !== 'General' ? z : shown?.endsWith('%') ? '0%' : 'General';
  if (format === 'General')
    return shown && /^0\d+$/.test(shown) ? { $value: number, $shown: shown } : shownDigits(number);
  const marks = format.replace(/"[^"]*"|\\.|_.|\[(?![hms]+\])[^\]]*\]/gi, '');
  if (formats.is_date(format)) {
    const showsDay = /[dy]|mmm/i.test(marks);
    if (!showsDay && number >= 0 && (number < 1 || marks.includes('['))) return clockOfSerial(number);
    const moment = momentOf(number);
    if (moment === null) return number;
    if (!showsDay) return { $value: moment, $shown: moment.slice(11) };
    return /[hs]/i.test(marks) ? moment : { $value: moment, $shown: moment.slice(0, 10) };
  }
  if (marks.includes('%'))
    return { $value: shownDigits(number * 100), $shown: `${digitsOf(shownDigits(number * 100))}%` };
  // A format such as 00000 or 0000-000 is how a spreadsheet keeps a number's leading zeros.
  const isPadded = Number.isInteger(number) && /^[^.,#]*0[^.,#]*0[^.,#]*$/.test(marks) && !/e[+-]/i.test(marks);
  return isPadded && shown ? { $value: number, $shown: shown } : shownDigits(number);
}

function cellOf(cell: CellObject | undefined, momentOf: Calendar): Cell {
  if (!cell) return '';
  const { t: type, v: value, f: formula, w: shown } = cell;
  if (formula && shown && SHOWN_ERROR.test(shown)) return { $error: shown };
  // In an ODS file, a formula that gives an empty text has only an empty paragraph.
  if (type === 'z' && shown === '\n') return '';
  // A program wrote the formula, and no spreadsheet has worked it out yet.
  if (value === undefined || type === 'z')
    return formula ? { $error: `=${formula}` } : type === 'e' ? { $error: shown ?? '#VALUE!' } : '';
  if (type === 'e') return { $error: shown ?? '#VALUE!' };
  if (value instanceof Date) return value.toISOString().slice(0, 19);
  return typeof value === 'number' ? numberCell(cell, value, momentOf) : value;
}

function* rowsOf(sheet: WorkSheet, momentOf: Calendar): Generator<Cell[]> {
  const data = (sheet['!data'] ?? []) as (CellObject[] | undefined)[];
  for (const cells of data) yield Array.from(cells ?? [], (cell) => cellOf(cell, momentOf));
}

/** A cell that is merged downwards stands for each of its rows. */
function fillMerged(sheet: WorkSheet): void {
  const data = (sheet['!data'] ?? []) as (CellObject[] | undefined)[];
  for (const { s: start, e: end } of sheet['!merges'] ?? []) {
    const cell = data[start.r]?.[start.c];
    if (!cell || start.c !== end.c) continue;
    for (const cells of data.slice(start.r + 1, end.r + 1)) if (cells) cells[start.c] = cell;
  }
}

function parse(source: ByteSource): WorkBook {
  const bytes = wholeOf(source);
  const isBinary = bytes[0] === 0x50 || bytes[0] === 0xd0;
  const options = { dense: true, cellNF: true, cellHTML: false, sheetStubs: true, raw: true, UTC: true };
  set_cptable(codePages);
  // The library prints a remark on each number format of LibreOffice's that it finds odd.
  const { error: print } = console;
  console.error = (): void => {};
  try {
    return isBinary
      ? read(bytes, options)
      : read(decodeText(bytes, source.name).text.trimStart(), { ...options, type: 'string' });
  } catch (error) {
    if (error instanceof FieldstoneError) throw error;
    // The library stops at such a cell of an ODS file, and does not say where it is.
    if (messageOf(error) === 'Unsupported value type error')
      throw new FieldstoneError(
        'bad_file',
        `${source.name} has a formula that shows an error, such as #DIV/0!. Mend it, or save the file as XLSX to see which row it is on.`,
      );
    const why = /password|encrypt/i.test(messageOf(error))
      ? 'is protected by a password. Save a copy without one'
      : `is damaged, or is no workbook (${messageOf(error)})`;
    throw new FieldstoneError('bad_file', `${source.name} ${why}.`);
  } finally {
    console.error = print;
  }
}

/** The sheets of an XLSX, XLS or ODS file that hold anything. */
export function readWorkbook(source: ByteSource): Sheet[] {
  if (source.size > LIMITS.workbook)
    throw overLimit(`${source.name} is a workbook of`, sizeText(LIMITS.workbook), 'Save it as CSV.');
  const book = parse(source);
  const from1904 = Boolean(book.Workbook?.WBProps?.date1904);
  return book.SheetNames.flatMap((name, index): Sheet[] => {
    const sheet = book.Sheets[name];
    if (!sheet?.['!ref']) return [];
    fillMerged(sheet);
    const hidden = Boolean(book.Workbook?.Sheets?.[index]?.Hidden);
    return [
      {
        name: `${source.name}, sheet “${name}”,`,
        sheet: name,
        hidden,
        rows: () => rowsOf(sheet, (serial) => momentOfSerial(serial, from1904, counterOf(book))),
        notes: [],
        style: { from1904 },
      },
    ];
  });
}
