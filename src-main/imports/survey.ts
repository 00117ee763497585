import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { currencyScale } from '../../src-shared/fields/currency';
import { ALL_COLUMNS, type DateOrder, type Mapping, type Question } from '../../src-shared/operations/imports';
import type { RowRemark } from '../../src-shared/operations/units';
import type { DecimalMark } from '../../src-shared/text/typed-number';
import { counted, quoted } from '../../src-shared/text/wording';
import type { Watch } from '../jobs/watch';
import { columnLetter } from '../tables/cell';
import { LIMITS, overLimit, sizeText } from '../tables/limits';
import type { Table } from '../tables/table';
import type { Conventions } from './cells/cell-reader';
import { orderShownBy, readMoment, splitDate } from './cells/dates';
import { markShownBy, undress } from './cells/numbers';

const SETTLED = /^(?:\d+|\d{4}-\d\d-\d\d)$/;
const PLAINLY_POINT = /^\d+\.\d\d?$/;

/** The first cell that shows each thing. */
type Evidence = Map<DecimalMark | DateOrder | 'either' | 'shortYear', { text: string; row: number }>;

export interface Survey {
  rowCount: number;
  hasShortYears: boolean;
  /** For each column. */
  conventions: Conventions[];
  /** What was decided for the columns that have values which can be read in two ways. */
  decided: Pick<Mapping, 'dateOrder' | 'decimalMark'>;
  questions: Question[];
  notes: RowRemark[];
}

function gather(field: Field | undefined, evidence: Evidence): ((text: string, row: number) => void) | undefined {
  const spelling = field && typeOf(field).spelling;
  const see = (what: Parameters<Evidence['has']>[0] | null, text: string, row: number): void => {
    if (what !== null && !evidence.has(what)) evidence.set(what, { text, row });
  };
  if (spelling === 'number')
    return (text, row) => see(PLAINLY_POINT.test(text) ? '.' : markShownBy(undress(text)?.digits ?? ''), text, row);
  if (!spelling?.startsWith('date')) return undefined;
  return (text, row) => {
    for (const part of spelling === 'date_range' ? text.split(/ (?:–|-|to) /) : [text]) {
      const date = splitDate(part);
      see(date && orderShownBy(date), part, row);
      if (date?.year.length === 2) see('shortYear', part, row);
    }
  };
}

function hasNoThousandths(field: Field): boolean {
  if (field.type === 'integer') return true;
  return (field.type === 'currency' ? currencyScale(field) : (('scale' in field ? field.scale : undefined) ?? 3)) < 3;
}

const longDate = (iso: string | null): string =>
  new Date(`${iso?.slice(0, 10)}T00:00Z`).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });

/**
 * Reads a whole table once, before anything is written: to hold it to the limits, and to decide each column's
 * decimal mark and date order. `fields` has an entry for each column. `isExport` says that Fieldstone wrote it.
 * `earlier` holds where a column shows nothing itself.
 */
export function survey(
  table: Table,
  fields: (Field | undefined)[],
  mapping: Mapping,
  { isExport, earlier }: { isExport: boolean; earlier: Mapping },
  watch: Watch,
): Survey {
  const { name, columns, style } = table;
  const evidence = columns.map((): Evidence => new Map());
  const gatherers = evidence.map((each, column) => gather(fields[column], each));
  let rowCount = 0;
  for (const { number, cells } of table.rows()) {
    if (rowCount % 4096 === 0) watch('Reading the file', rowCount, null);
    if ((rowCount += 1) > LIMITS.rows) throw overLimit(`${name} has`, counted(LIMITS.rows, 'row'), 'Split it.');
    for (let column = 0; column < columns.length; column += 1) {
      const cell = cells[column];
      if (typeof cell !== 'string') continue;
      if (cell.length > LIMITS.cell)
        throw overLimit(`${name} row ${number}, column ${columnLetter(column)}, is`, sizeText(LIMITS.cell));
      const gatherer = gatherers[column];
      if (gatherer && cell.length < 80 && !SETTLED.test(cell)) gatherer(cell.replace(/^'/, ''), number);
    }
  }

  const questions: Question[] = [];
  const notes: RowRemark[] = [];
  const decided: Survey['decided'] = {};
  const thisYear = new Date().getFullYear();
  const conventions = evidence.map((own, index): Conventions => {
    const [column = '', field] = [columns[index], fields[index]];
    const yearsFrom =
      mapping.yearsFrom ??
      thisYear - (field && 'max' in field && ['today', 'now'].includes(String(field.max)) ? 99 : 89);
    const rules = { yearsFrom, from1904: style.from1904 === true };
    const unclear = own.get('either');
    /** What the column itself shows, or else what all the others that show anything do. */
    const decide = <T extends DecimalMark | DateOrder>(
      ways: [T, T],
      given: Record<string, T> = {},
      before: Record<string, T> = {},
    ): T | undefined => {
      const only = (among: Evidence[]): T[] => ways.filter((way) => among.some((each) => each.has(way)));
      const others = Object.hasOwn(before, column) ? [before[column]] : only(evidence);
      const shown = only([own]).length > 0 ? only([own]) : others;
      const answer = Object.hasOwn(given, column) ? given[column] : undefined;
      return answer ?? given[ALL_COLUMNS] ?? (shown.length === 1 ? shown[0] : undefined);
    };
    const ask = <T extends DecimalMark | DateOrder>(setting: Question['setting'], choices: [T, string][]): void => {
      const both = choices
        .flatMap(([way]) => own.get(way) ?? [])
        .map(({ text, row }) => `${quoted(text)} in row ${row}`);
      const example =
        unclear &&
        `${quoted(unclear.text)} in row ${unclear.row} can be read in two ways, and nothing in the file says which`;
      const message = `In the column ${quoted(column)}, ${both.length > 1 ? `${both.join(' and ')} are written in different ways` : example}.`;
      questions.push({ setting, column, message, choices: choices.map(([value, label]) => ({ value, label })) });
    };

    if (field && typeOf(field).spelling === 'number') {
      let mark = decide(['.', ','], mapping.decimalMark, earlier.decimalMark);
      const isMixed = own.has('.') && own.has(',');
      if (!mark && unclear && !isMixed) {
        const hasPoint = unclear.text.includes('.');
        if (isExport || (hasPoint && style.pointIsDecimal)) mark = '.';
        else if (hasNoThousandths(field) && !(hasPoint && style.delimiter !== ';')) mark = hasPoint ? ',' : '.';
      }
      if (!mark && (unclear ?? isMixed))
        ask('decimalMark', [
          ['.', 'A decimal point: 1,234.5'],
          [',', 'A decimal comma: 1.234,5'],
        ]);
      if (mark && unclear) decided.decimalMark = { ...decided.decimalMark, [column]: mark };
      return { ...rules, mark: mark ?? '.', order: 'dmy' };
    }
    const order = decide(['dmy', 'mdy'], mapping.dateOrder, earlier.dateOrder);
    if (!order && (unclear ?? (own.has('dmy') && own.has('mdy')))) {
      const reading = (way: DateOrder): string =>
        unclear ? `: ${longDate(readMoment(unclear.text, { ...rules, order: way }))}` : '';
      ask('dateOrder', [
        ['dmy', `Day first${reading('dmy')}`],
        ['mdy', `Month first${reading('mdy')}`],
      ]);
    }
    if (order && unclear) decided.dateOrder = { ...decided.dateOrder, [column]: order };
    if (own.has('shortYear') && mapping.yearsFrom === undefined) {
      const message = `In the column ${quoted(column)}, years of two digits are read as ${yearsFrom} to ${yearsFrom + 99}.`;
      notes.push({ row: own.get('shortYear')?.row ?? null, message });
    }
    return { ...rules, mark: '.', order: order ?? 'dmy' };
  });
  return {
    rowCount,
    hasShortYears: evidence.some((each) => each.has('shortYear')),
    conventions,
    decided,
    questions,
    notes,
  };
}
