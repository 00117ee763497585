import { randomUUID } from 'node:crypto';
import { and, asc, eq, isNull, max } from 'drizzle-orm';
import type { ChangeSource } from '../../src-shared/operations/records';
import { type Database, inTransaction } from './database';
import { readProperty, writeProperty } from './properties';
import { changes } from './schema';

/** Who writes, and by which way in. */
export interface Origin {
  author: string;
  source: ChangeSource;
}

export type Change = typeof changes.$inferSelect;
type NewChange = Pick<typeof changes.$inferInsert, 'action' | 'profile' | 'entity' | 'record' | 'parents' | 'data'>;

/** A version is named for the change that made it. */
export function versionOf(change: Pick<Change, 'device' | 'seq'>): string {
  return `${change.device}:${change.seq}`;
}

export class ChangeLog {
  readonly device: string;

  constructor(private readonly database: Database) {
    this.device = String(readProperty(database, 'device') ?? inTransaction(database, () => this.nameDevice()));
  }

  private nameDevice(): string {
    const device = String(readProperty(this.database, 'device') ?? randomUUID().replaceAll('-', '').slice(-12));
    writeProperty(this.database, 'device', device);
    return device;
  }

  /** Call it in the transaction that writes what the change describes. */
  append(change: NewChange, { author, source }: Origin): { num: number; version: string; at: string } {
    const { device, database } = this;
    const last = database
      .select({ seq: max(changes.seq) })
      .from(changes)
      .where(eq(changes.device, device))
      .get();
    const seq = (last?.seq ?? 0) + 1;
    const at = new Date().toISOString();
    const { lastInsertRowid } = database
      .insert(changes)
      .values({ ...change, device, seq, author, source, at })
      .run();
    return { num: Number(lastInsertRowid), version: versionOf({ device, seq }), at };
  }

  /** The `num` of the newest change. */
  latest(): number {
    return (
      this.database
        .select({ num: max(changes.num) })
        .from(changes)
        .get()?.num ?? 0
    );
  }

  /** A profile's versions, oldest first, without their definitions. */
  ofProfile(key: string): Pick<Change, 'num' | 'device' | 'seq' | 'author' | 'source' | 'at'>[] {
    const { num, device, seq, author, source, at } = changes;
    const where = and(isNull(changes.record), eq(changes.profile, key), eq(changes.action, 'profile'));
    return this.database
      .select({ num, device, seq, author, source, at })
      .from(changes)
      .where(where)
      .orderBy(asc(num))
      .all();
  }

  get(num: number): Change | undefined {
    return this.database.select().from(changes).where(eq(changes.num, num)).get();
  }

  /** Oldest first. */
  ofRecord(id: string): Change[] {
    return this.database.select().from(changes).where(eq(changes.record, id)).orderBy(asc(changes.num)).all();
  }
}
