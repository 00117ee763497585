import { type Database, prepared } from './database';

const PER_STATEMENT = 100;

/** Writes many rows with a few statements, since each call into SQLite costs more than a row does. */
export class BulkInsert<Row> {
  private readonly one: string;
  private readonly many: string;

  /** `sqlOf` gets a VALUES clause. Each of its rows has an index, and then the `width` cells that `cellsOf` gives. */
  constructor(
    sqlOf: (values: string) => string,
    width: number,
    private readonly cellsOf: (row: Row) => (string | null)[],
  ) {
    const values = (count: number): string =>
      `VALUES ${Array.from({ length: count }, (_, index) => `(${index}${', ?'.repeat(width)})`).join()}`;
    this.one = sqlOf(values(1));
    this.many = sqlOf(values(PER_STATEMENT));
  }

  /** `namedAt` gives the named parameters of the statement that starts with the row `from`. */
  run(database: Database, rows: Row[], namedAt: (from: number) => object): void {
    for (let from = 0; from < rows.length;) {
      const size = rows.length - from >= PER_STATEMENT ? PER_STATEMENT : 1;
      const cells: (string | null)[] = [];
      for (const row of rows.slice(from, from + size)) cells.push(...this.cellsOf(row));
      prepared(database, size === 1 ? this.one : this.many).run(cells, namedAt(from));
      from += size;
    }
  }
}
