import areas from './areas.tsv?raw';
import geographic from './geographic.tsv?raw';
import projected from './projected.tsv?raw';
import patterns from './wkt-patterns.tsv?raw';

const TABLES = { areas, geographic, projected, patterns };

type Table = keyof typeof TABLES;

/** The cells of the row with this key. The text is searched as it stands, so loading a table costs nothing. */
export function rowOf(table: Table, key: number | string): string[] | undefined {
  const text = TABLES[table];
  const start = text.indexOf(`\n${key}\t`) + 1;
  return start > 0 ? text.slice(start, text.indexOf('\n', start)).split('\t') : undefined;
}

export function rowsOf(table: Table): string[][] {
  return TABLES[table]
    .split('\n')
    .slice(1, -1)
    .map((line) => line.split('\t'));
}
