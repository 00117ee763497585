import { and, eq } from 'drizzle-orm';
import { type Database, prepared } from '../store/database';
import { listenerCursors } from '../store/extension-tables';

export interface Cursor {
  position: number;
  calls: number;
}

/** Where the listeners of one extensions folder stand in the change log, and which changes listeners made. */
export class ListenerCursors {
  constructor(
    private readonly database: Database,
    private readonly folder: string,
  ) {}

  all(): Map<string, Cursor> {
    const source = 'SELECT file, position, calls FROM listener_cursors WHERE folder = ?';
    const rows = prepared<Cursor & { file: string }>(this.database, source).all(this.folder);
    return new Map(rows.map(({ file, ...cursor }) => [file, cursor]));
  }

  /** Another program may have begun it already. */
  begin(file: string, position: number): void {
    this.database
      .insert(listenerCursors)
      .values({ folder: this.folder, file, position, calls: 0 })
      .onConflictDoNothing()
      .run();
  }

  move(file: string, { position, calls }: Cursor): void {
    const { database } = this;
    const source = 'UPDATE listener_cursors SET position = ?, calls = ? WHERE folder = ? AND file = ?';
    prepared(database, source).run(position, calls, this.folder, file);
    prepared(database, 'DELETE FROM listener_writes WHERE last <= (SELECT min(position) FROM listener_cursors)').run();
  }

  drop(file: string): void {
    this.database
      .delete(listenerCursors)
      .where(and(eq(listenerCursors.folder, this.folder), eq(listenerCursors.file, file)))
      .run();
  }

  /** The listeners that led to a change, the first one first. */
  chainOf(change: number): string[] {
    const source = 'SELECT first, chain FROM listener_writes WHERE last >= ? ORDER BY last LIMIT 1';
    const run = prepared<{ first: number; chain: string }>(this.database, source).get(change);
    return run && run.first <= change ? (JSON.parse(run.chain) as string[]) : [];
  }

  noteWrites(first: number, last: number, chain: string[]): void {
    const source = 'INSERT INTO listener_writes (first, last, chain) VALUES (?, ?, ?)';
    prepared(this.database, source).run(first, last, JSON.stringify(chain));
  }
}
