import { type Cell, cellText, columnLetter, isFilled } from './cell';
import { filledIn, headerKey, looksNumeric } from './header';

const isWording = (cells: Cell[]): boolean =>
  filledIn(cells) > 1 && !cells.some((cell) => isFilled(cell) && looksNumeric(cell));

/** Finds the signs that a sheet holds more than one table. Read as one, they would give records that are wrong. */
export class OtherTables {
  private readonly names: string[];
  private readonly numeric: number[];

  constructor(
    private readonly header: Cell[],
    /** The rows straight under the header, up to the first blank one. */
    private readonly body: Cell[][],
  ) {
    this.names = header.map((cell) => headerKey(cellText(cell)));
    this.numeric = [...header.keys()].filter((column) => {
      const cells = body.map((row) => row[column]).filter(isFilled);
      return cells.length > 1 && cells.every(looksNumeric);
    });
  }

  /** Where a table starts in the rows above the header, if one does: a header, and rows with numbers under it. */
  static above(rows: Cell[][]): number {
    const isData = (cells: Cell[] = []): boolean => filledIn(cells) > 2 && !isWording(cells);
    return rows.findIndex(
      (cells, index) => isWording(cells) && filledIn(cells) > 2 && isData(rows[index + 1]) && isData(rows[index + 2]),
    );
  }

  /** The column in which a second table starts, past an empty column, with a header that the first has too. */
  beside(): string | undefined {
    const { names, body } = this;
    const first = names.findIndex(Boolean);
    const gap = names.findIndex(
      (name, column) => column > first && name === '' && !body.some((row) => isFilled(row[column])),
    );
    const [left, right] = [names.slice(0, gap), names.slice(gap)];
    return gap > 0 && right.some((name) => name !== '' && left.includes(name))
      ? columnLetter(gap + right.findIndex(Boolean))
      : undefined;
  }

  /** For a row after a gap: whether it is the header of another table. */
  startsAt(cells: Cell[]): boolean {
    if (!isWording(cells)) return false;
    const sharesName = cells.some((cell) => isFilled(cell) && this.names.includes(headerKey(cellText(cell)) || '?'));
    const filled = this.numeric.filter((column) => isFilled(cells[column]));
    const isWord = (column: number): boolean => !/^(null|n\/?a|-)$/i.test(cellText(cells[column]));
    return sharesName || (filled.length > 0 && filled.every(isWord) && filledIn(cells) !== filledIn(this.header));
  }
}
