import { FieldstoneError } from '../../src-shared/errors';
import { BY_LAST_CHANGE } from '../../src-shared/operations/records';
import { changeMarkOf } from '../store/cache';
import { ChangeLog } from '../store/change-log';
import { type Database, openDatabase } from '../store/database';
import { atOneMoment } from '../store/snapshot';
import type { Workspace } from '../workspace/workspace';
import { ColumnWriter, type Provenance, type StoredText } from './column-file';
import { ColumnFolder } from './column-folder';
import { parsed, pathOf, type SortKey, type Subject, subjectOf } from './subject';

const KEYS_REMEMBERED = 30_000;
const SORTING_KB = 8 * 1024;

export interface ColumnOrder {
  profile: string;
  entity: string;
  key: string;
}

function queryFor(entity: number, { key, source }: Subject): string {
  const from = `FROM records WHERE entity = ${entity}`;
  return key === BY_LAST_CHANGE
    ? `SELECT num, ${source}, 1 ${from} ORDER BY deleted, last_change, num`
    : `SELECT num, ${source} AS value, column_key(${source}) AS rank ${from} ORDER BY rank NULLS LAST, value, num`;
}

type Row = [num: number, value: StoredText, rank: SortKey];

function sortedRows(database: Database, entity: number, subject: Subject, heed: () => void): Iterable<Row> {
  const known = new Map<StoredText, SortKey>();
  database.$client.function('column_key', (given: unknown) => {
    heed();
    const value = given as StoredText;
    const rank = known.get(value) ?? subject.keyOf(parsed(value));
    if (known.size < KEYS_REMEMBERED) known.set(value, rank);
    return rank;
  });
  return database.$client.prepare<[object], Row>(queryFor(entity, subject)).raw().iterate(pathOf(subject));
}

function write(
  path: string,
  rows: () => Iterable<Row>,
  subject: Subject,
  provenance: Provenance,
  heed: () => void,
): void {
  const writer = new ColumnWriter(path);
  try {
    const facts = { keyed: 0, isSound: true };
    let last: StoredText | undefined;
    for (const [num, value, rank] of rows()) {
      heed();
      if (value !== last) {
        const stored = parsed((last = value));
        writer.startGroup(value, subject.textOf(stored));
        facts.keyed += Number(rank !== null);
        facts.isSound &&= subject.isSound(stored);
      }
      writer.addRecord(num);
    }
    writer.finish({ ...facts, ...provenance });
  } finally {
    writer.close();
  }
}

/** Writes one column's file. SQLite sorts, so the memory that it takes hardly grows with the records. */
export function buildColumn(
  workspace: Workspace,
  { profile, entity, key }: ColumnOrder,
  isCancelled = (): boolean => false,
): void {
  const heed = (): void => {
    if (isCancelled()) throw new FieldstoneError('cancelled', 'It was cancelled.');
  };
  const [model, subject] = atOneMoment(workspace.database, () => {
    const current = workspace.profiles.model(profile, entity);
    return [current, subjectOf(workspace.database, current, key)] as const;
  });
  // A link's sort key is looked up, which the connection that is sorting cannot do.
  const database = openDatabase(workspace.database.$client.name);
  try {
    database.$client.pragma(`cache_size = -${SORTING_KB}`);
    atOneMoment(database, () => {
      const change = new ChangeLog(database).latest();
      const provenance = { signature: subject.signature, change, changeMark: changeMarkOf(database, change) };
      const rows = (): Iterable<Row> => sortedRows(database, model.num, subject, heed);
      new ColumnFolder(workspace.folder).replace(model.num, key, (path) =>
        write(path, rows, subject, provenance, heed),
      );
    });
  } finally {
    database.$client.close();
  }
}
