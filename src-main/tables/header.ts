import { fold } from '../../src-shared/text/fold';
import { type Cell, cellText, isFilled } from './cell';

export const HEADER_SEARCH_ROWS = 50;

export const filledIn = (cells: Cell[]): number => cells.filter(isFilled).length;
export const widthOf = (cells: Cell[]): number => cells.findLastIndex(isFilled) + 1;

/** The form in which headers are compared: blind to case, accents, spaces and punctuation. */
export const headerKey = (text: string): string => fold(text).replace(/[^\p{L}\p{M}\p{N}]+/gu, '');

export const looksNumeric = (cell: Cell): boolean =>
  /^[-+(]?[\d\s.,:/%)-]*\d[\d\s.,:/%)-]*$/.test(cellText(cell).slice(0, 40));

/** The number of cells, above one, that the most rows have, and how many rows have it. */
export function usualLength(grid: Cell[][]): { length: number; rows: number } {
  const rowsByLength = new Map<number, number>();
  for (const { length } of grid) if (length > 1) rowsByLength.set(length, (rowsByLength.get(length) ?? 0) + 1);
  const [length, rows] = [...rowsByLength].toSorted((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  return { length, rows };
}

/**
 * Which of the first rows is the header: the one that names the most known columns, or else the first that is not
 * a title. A title fills few of the columns, or fewer than all with a blank row under it.
 */
export function findHeader(sample: Cell[][], isKnown: (name: string) => boolean = () => false): number {
  const counts = sample.map(filledIn);
  // One row that overflows must not make the header look short.
  const most = Math.min(Math.max(...counts), usualLength(sample).length || Infinity);
  const byShape = counts.findIndex((count, index) => count >= most || (count > most / 2 && counts[index + 1] !== 0));
  const known = sample.map(
    (cells) => new Set(cells.map(cellText).filter((name) => name.length < 200 && isKnown(name))).size,
  );
  const best = Math.max(...known);
  // A title such as "Village: Mto" can name one column, and so can a value.
  return best > 1 && best > (known[byShape] ?? 0) ? known.indexOf(best) : byShape;
}
