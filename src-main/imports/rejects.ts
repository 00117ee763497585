import { appendFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { FieldstoneError, messageOf } from '../../src-shared/errors';
import { rowsIn } from '../../src-shared/fields/children';
import type { Json } from '../../src-shared/json';
import { RECORD_ID } from '../../src-shared/operations/imports';
import { BOM, textCell, unguarded } from '../tables/csv-text';
import { type Cell, cellText, isShown } from '../tables/cell';
import type { TableRow } from '../tables/table';
import { REJECT_COLUMNS } from './column-names';
import type { Plan } from './plan';
import { readAsText } from './read-as';
import type { ReadProblem, ReadRow } from './row-reader';

const HELD_CHARACTERS = 1 << 20;
const SIGNED_NUMBER = /^-[\d.,]+$/;

/** A table's rejects are CSV. Those of JSON and of layers, whose values can nest, are JSON Lines. */
export const rejectsEnding = ({ table }: Plan): string => (table.style.isJson ? 'jsonl' : 'csv');

/** The rejected rows as they were, each with its reason, in a file that can be mended and imported. */
export class Rejects {
  private readonly partial: string;
  private readonly kept: number[];
  /** Its last column, if it needs one, by header. */
  private readonly readAs: Record<string, string>;
  private text = '';
  private count = 0;

  constructor(
    readonly path: string,
    private readonly plan: Plan,
  ) {
    this.partial = `${path}.part`;
    const { headers } = plan.table;
    const readAs = readAsText(plan.readAs);
    this.readAs = readAs === '' ? {} : { [REJECT_COLUMNS.readAs]: readAs };
    this.kept = [...headers.keys()].filter((column) => !Object.values(REJECT_COLUMNS).includes(headers[column] ?? ''));
  }

  add({ number, cells }: TableRow, read: ReadRow | undefined, problems: ReadProblem[]): void {
    const { table, children, reading } = this.plan;
    const reason = problems.map(({ message }) => message).join(' ');
    const rows = children.map(({ key }) => rowsIn(read?.values[key] ?? null));
    if (table.style.isJson) {
      const entries = this.kept.map((column) => [table.columns[column], this.placed(cells[column], column)]);
      this.text += `${JSON.stringify({ ...Object.fromEntries(entries), [REJECT_COLUMNS.row]: number, [REJECT_COLUMNS.reason]: reason, ...this.readAs })}\n`;
    } else {
      const line = (texts: string[]): string =>
        `${texts.map((text) => (SIGNED_NUMBER.test(text) ? `"${text}"` : textCell(text))).join(table.style.delimiter ?? ',')}\r\n`;
      const own = this.kept.map((column) => table.headers[column] ?? '');
      if (this.count === 0)
        this.text =
          BOM +
          line([
            ...own,
            ...children.map(({ key }) => key),
            REJECT_COLUMNS.row,
            REJECT_COLUMNS.reason,
            ...Object.keys(this.readAs),
          ]);
      const texts = this.kept.map((column) =>
        read?.id === '' && reading.targets[column] === RECORD_ID ? '' : this.written(cells[column], column),
      );
      const overflow = cells.slice(table.columns.length).map(cellText);
      this.text += line([
        ...texts,
        ...rows.map((each) => (each.length > 0 ? JSON.stringify(each) : '')),
        String(number),
        reason,
        ...Object.values(this.readAs),
        ...overflow,
      ]);
    }
    this.count += 1;
    if (this.text.length > HELD_CHARACTERS || this.count === 1) this.spill();
  }

  /** Returns whether there were any. Call it before the commit, so that a full disk stops the import. */
  keep(): boolean {
    if (this.count === 0) return false;
    this.spill();
    renameSync(this.partial, this.path);
    return true;
  }

  discard(): void {
    if (this.count > 0) rmSync(this.partial, { force: true });
  }

  private written(cell: Cell, column: number): string {
    const { style } = this.plan.table;
    const number = isShown(cell) && cell.$shown.endsWith('%') ? cell.$value : cell;
    if (typeof number === 'number')
      return cellText(cell).replace('.', this.plan.reading.conventions[column]?.mark ?? '.');
    // The guard that it came with would otherwise be doubled.
    return style.isText ? unguarded(cellText(cell)) : cellText(cell);
  }

  /** A layer's shape takes its coordinate system along. */
  private placed(cell: Cell, column: number): Json | undefined {
    const { part, table, reading } = this.plan;
    const isShape =
      part.system !== undefined && column === table.columns.length - 1 && typeof cell === 'object' && cell !== null;
    return isShape && reading.shapes.srid !== undefined ? { srid: reading.shapes.srid, ...cell } : cell;
  }

  private spill(): void {
    try {
      (this.count === 1 && this.text !== '' ? writeFileSync : appendFileSync)(this.partial, this.text);
      this.text = '';
    } catch (error) {
      throw new FieldstoneError(
        'storage',
        `The rejected rows cannot be written to ${this.path}, so nothing was imported (${messageOf(error)}).`,
      );
    }
  }
}
