import type { Cell } from '../tables/cell';

/** Rows on their way to another thread. Copying one long text costs a fraction of copying its thousands of parts. */
export interface PackedRows {
  text: string;
  /** For each row the number of its cells, and then each cell's length. */
  lengths: Int32Array;
  /** The cells that are not text. */
  others: Cell[];
}

/** In place of a length: a row that is null, or a cell that is among the others. */
const NONE = -1;

/** Returns the row's texts as one. */
function packRow(cells: Cell[], lengths: Int32Array, start: number, others: Cell[]): string {
  let text = '';
  for (let column = 0; column < cells.length; column += 1) {
    const cell = cells[column];
    lengths[start + column] = typeof cell === 'string' ? cell.length : NONE;
    if (typeof cell === 'string') text += cell;
    else others.push(cell);
  }
  return text;
}

export function packRows(rows: (Cell[] | null)[]): PackedRows {
  const lengths = new Int32Array(rows.reduce((sum, cells) => sum + 1 + (cells?.length ?? 0), 0));
  const others: Cell[] = [];
  let at = 0;
  const texts = rows.map((cells) => {
    lengths[at++] = cells?.length ?? NONE;
    return cells ? packRow(cells, lengths, (at += cells.length) - cells.length, others) : '';
  });
  return { text: texts.join(''), lengths, others };
}

export function unpackRows<Row extends Cell[] | null>({ text, lengths, others }: PackedRows): Row[] {
  const rows: (Cell[] | null)[] = [];
  let start = 0;
  let other = 0;
  for (let at = 0; at < lengths.length;) {
    const count = lengths[at++] as number;
    const cells: Cell[] = [];
    while (cells.length < count) {
      const length = lengths[at++] as number;
      cells.push(length === NONE ? others[other++] : text.slice(start, (start += length)));
    }
    rows.push(count === NONE ? null : cells);
  }
  return rows as Row[];
}
