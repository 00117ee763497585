import { XML_START } from '../xml';
import { type CellType, columnLetters, textCell, typedCell } from './cells';
import { HEADER_STYLE, MAIN_NAMESPACE, REQUIRED_HEADER_STYLE, type Styles, TEXT_STYLE } from './styles';

export const ROW_LIMIT = 1_048_576;
export const COLUMN_LIMIT = 16_384;

export interface SheetColumn {
  header: string;
  type: CellType;
  /** In characters. The header widens it. */
  width: number;
  required?: boolean;
  /** Its `dataValidation` element, given the cells that it covers. */
  validation?(cells: string): string;
}

/** The empty text leaves the cell out. */
export type SheetCell = string | number | boolean;

export interface Sheet {
  name: string;
  columns: SheetColumn[];
  rows(): Iterable<SheetCell[]>;
  hidden?: boolean;
  /** Its headers have filter buttons. */
  filtered?: boolean;
}

const WIDEST = 44;
/** Room for bold letters and a filter button. */
const HEADER_MARGIN = 5;

export function* sheetXml({ columns, rows, filtered }: Sheet, styles: Styles): Generator<string> {
  const letters = columns.map((_column, index) => columnLetters(index));
  const columnStyles = columns.map(({ type }) => styles.of(type.format));
  const widths = columns.map(({ header, width }, index) => {
    const shown = Math.min(WIDEST, Math.max(width, header.length + HEADER_MARGIN));
    return `<col min="${index + 1}" max="${index + 1}" width="${shown}" style="${columnStyles[index]}" customWidth="1"/>`;
  });
  const headers = columns.map(({ header, required }, index) =>
    textCell(`${letters[index]}1`, required ? REQUIRED_HEADER_STYLE : HEADER_STYLE, header),
  );
  yield `${XML_START}<worksheet xmlns="${MAIN_NAMESPACE}"><sheetViews><sheetView workbookViewId="0">`;
  yield '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  yield '<selection pane="bottomLeft" activeCell="A2" sqref="A2"/></sheetView></sheetViews>';
  yield `<cols>${widths.join('')}</cols><sheetData><row r="1">${headers.join('')}</row>`;

  let number = 1;
  for (const cells of rows()) {
    number += 1;
    let row = `<row r="${number}">`;
    for (const [index, cell] of cells.entries()) {
      if (cell === '') continue;
      const place = `${letters[index]}${number}`;
      row +=
        typeof cell === 'string' ? textCell(place, TEXT_STYLE, cell) : typedCell(place, columnStyles[index] ?? 0, cell);
    }
    yield `${row}</row>`;
  }

  yield '</sheetData>';
  if (filtered) yield `<autoFilter ref="A1:${letters.at(-1)}${number}"/>`;
  const validations = columns.flatMap(
    ({ validation }, index) => validation?.(`${letters[index]}2:${letters[index]}${ROW_LIMIT}`) ?? [],
  );
  if (validations.length > 0)
    yield `<dataValidations count="${validations.length}">${validations.join('')}</dataValidations>`;
  // Otherwise Excel flags each such cell, and offers to take the zeros off 00123.
  yield `<ignoredErrors><ignoredError sqref="A1:${letters.at(-1)}${ROW_LIMIT}" numberStoredAsText="1"/></ignoredErrors>`;
  yield '</worksheet>';
}
