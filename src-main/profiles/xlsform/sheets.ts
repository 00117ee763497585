import { FieldstoneError } from '../../../src-shared/errors';
import { counted, quoted } from '../../../src-shared/text/wording';
import { type Cell, cellText, isError } from '../../tables/cell';
import type { Findings, Place } from './findings';
import { type Header, MEDIA, plainName, readHeader, type SheetKind, TRANSLATED } from './headers';

const HEADER_SEARCH_ROWS = 10;
const SURVEY_LIMIT = 20_000;
const NEEDED = { survey: ['type', 'name'], choices: ['list_name', 'name'], settings: [] };

/** A sheet of any workbook. */
export interface Grid {
  sheet: string;
  rows(): Iterable<Cell[]>;
}

export interface Row extends Place {
  /** The filled cells, by their columns' usual names. */
  cells: Map<string, string>;
  /** The same for the columns that come in languages: each text by its language, as the header names it. */
  texts: Map<string, Map<string, string>>;
}

export interface Sheet {
  rows: Row[];
  /** Those that have anything under them. */
  headers: (Header & Place)[];
}

export interface FormSheets {
  survey: Sheet;
  choices: Sheet;
  settings: Sheet;
  /** Where the form declares an entity list, as ODK Central keeps them. */
  entities: Place | undefined;
}

export const cellIn = (row: Row | undefined, column: string): string => row?.cells.get(column) ?? '';

/** True or false where a cell says so in a word. Any other text is an expression. */
export function flagOf(text: string): boolean | undefined {
  if (/^(yes|true|true\s*\(\s*\)|1)$/i.test(text)) return true;
  return /^(no|false|false\s*\(\s*\)|0|)$/i.test(text) ? false : undefined;
}

function textOf(cell: Cell): string {
  if (typeof cell === 'boolean') return cell ? 'TRUE' : 'FALSE';
  if (cell === '') return '';
  return cellText(cell)
    .replace(/\r\n?/g, '\n')
    .replace(/(?![\t\n])\p{Cc}|[\uFEFF\u200B]/gu, '')
    .normalize('NFC')
    .trim();
}

function readRow(place: Place, cells: Cell[], headers: Header[], used: Set<Header>, findings: Findings): Row {
  const row: Row = { ...place, cells: new Map(), texts: new Map() };
  headers.forEach((header, index) => {
    const text = header.text && textOf(cells[index]);
    if (!text) return;
    const { column, language, isKnown } = header;
    used.add(header);
    if (isKnown && isError(cells[index]))
      findings.fault(place, `The cell under ${quoted(header.text)} shows ${quoted(text)}, and holds no value.`);
    const isText = isKnown && (TRANSLATED.includes(column) || MEDIA.includes(column));
    if (isText && !row.texts.has(column)) row.texts.set(column, new Map());
    const [held, name] = isText ? [row.texts.get(column), language] : [row.cells, column];
    if (!held?.has(name)) held?.set(name, text);
    else if (isKnown && held.get(name) !== text)
      findings.note(
        place,
        `Two columns mean ${quoted(header.text)}. The first is used, and ${quoted(text)} is left out.`,
      );
  });
  return row;
}

function readSheet(grid: Grid | undefined, kind: SheetKind, findings: Findings): Sheet {
  const all = [...(grid?.rows() ?? [])];
  const first = all.findIndex((cells) => cells.some(textOf));
  if (!grid || first < 0) return { rows: [], headers: [] };
  const sheet = plainName(grid.sheet);
  const headersIn = (cells: Cell[]): Header[] => cells.map((cell) => readHeader(textOf(cell), kind));
  const lacking = (cells: Cell[]): string[] => {
    const found = headersIn(cells);
    return NEEDED[kind].filter((name: string) => !found.some(({ column }) => column === name));
  };
  const isHeader = (cells: Cell[]): boolean =>
    kind === 'settings' ? headersIn(cells).some(({ isKnown }) => isKnown) : lacking(cells).length === 0;
  const at = first + Math.max(0, all.slice(first, first + HEADER_SEARCH_ROWS).findIndex(isHeader));
  const place = { sheet, number: at + 1 };
  const headers = headersIn(all[at] ?? []);
  const used = new Set<Header>();
  const rows = all
    .slice(at + 1)
    .map((cells, index) => readRow({ sheet, number: at + index + 2 }, cells, headers, used, findings))
    .filter(({ cells, texts }) => cells.size + texts.size > 0);
  for (const name of rows.length > 0 ? lacking(all[at] ?? []) : [])
    findings.fault(place, `The sheet has no column ${quoted(name)}.`);
  return { rows, headers: [...used].map((header) => ({ ...header, ...place })) };
}

function startsWithColumn(grid: Grid, name: string, kind: SheetKind): boolean {
  const top = [...grid.rows()].slice(0, HEADER_SEARCH_ROWS).flat();
  return top.some((cell) => readHeader(textOf(cell), kind).column === name);
}

/** Finds an XLSForm's sheets by their names, in any case. */
export function readSheets(grids: Grid[], findings: Findings): FormSheets {
  const named = (name: string): Grid | undefined => grids.find(({ sheet }) => plainName(sheet) === name);
  const survey =
    named('survey') ?? grids.find((grid) => grids.length === 1 && startsWithColumn(grid, 'type', 'survey'));
  if (!survey) {
    const names = grids.map(({ sheet }) => quoted(sheet)).slice(0, 10);
    throw new FieldstoneError(
      'bad_file',
      `${findings.fileName} is not an XLSForm: it has no sheet “survey” with anything in it. ${names.length > 0 ? `Its sheets are ${names.join(', ')}.` : 'It is empty.'}`,
    );
  }
  // Old forms keep the lists of their loops on these, and newer ones may keep anything.
  const older = [named('choices_and_columns'), named('columns')].filter(
    (grid) => grid && startsWithColumn(grid, 'list_name', 'choices'),
  );
  const lists = [named('choices'), named('external_choices'), ...older].map((grid) =>
    readSheet(grid, 'choices', findings),
  );
  const sheets = {
    survey: readSheet(survey, 'survey', findings),
    choices: { rows: lists.flatMap(({ rows }) => rows), headers: lists.flatMap(({ headers }) => headers) },
    settings: readSheet(named('settings'), 'settings', findings),
    entities: readSheet(named('entities'), 'settings', findings).rows[0],
  };
  const beyond = sheets.survey.rows[SURVEY_LIMIT];
  if (beyond) findings.fault(beyond, `A form can have at most ${counted(SURVEY_LIMIT, 'row')}.`);
  findings.refuseIfFaulty();
  return sheets;
}
