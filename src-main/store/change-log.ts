import { randomUUID } from 'node:crypto';
import { and, asc, eq, isNull, ne } from 'drizzle-orm';
import type { Role } from '../../src-shared/accounts/rights';
import type { ChangeSource } from '../../src-shared/operations/records';
import { type Database, inTransaction, prepared } from './database';
import { readProperty, writeProperty } from './properties';
import { changes } from './schema';

/** Who writes, and by which way in. */
export interface Origin {
  author: string;
  source: ChangeSource;
  /** The id of the user or API token, and their role. The command line has neither, and may do anything. */
  user?: string;
  role?: Role;
}

export type Change = typeof changes.$inferSelect;
type NewChange = Pick<typeof changes.$inferInsert, 'action' | 'profile' | 'entity' | 'record' | 'parents' | 'data'>;

export const CHANGE_COLUMNS = 'device, seq, action, profile, entity, record, parents, author, source, at, data';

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
    const { action, profile, entity = null, record = null, parents, data } = change;
    const seq = this.lastSeq() + 1;
    const at = new Date().toISOString();
    const { lastInsertRowid } = prepared(
      database,
      `INSERT INTO changes (${CHANGE_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    ).run(
      device,
      seq,
      action,
      profile,
      entity,
      record,
      JSON.stringify(parents),
      author,
      source,
      at,
      JSON.stringify(data),
    );
    return { num: Number(lastInsertRowid), version: versionOf({ device, seq }), at };
  }

  /** The sequence number of this device's newest change. */
  lastSeq(): number {
    return (
      prepared<number | null>(this.database, 'SELECT max(seq) FROM changes WHERE device = ?')
        .pluck()
        .get(this.device) ?? 0
    );
  }

  /** The `num` of the newest change. */
  latest(): number {
    return prepared<number | null>(this.database, 'SELECT max(num) FROM changes').pluck().get() ?? 0;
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

  /** Its versions, oldest first. */
  ofRecord(id: string): Change[] {
    return this.database
      .select()
      .from(changes)
      .where(and(eq(changes.record, id), ne(changes.action, 'document')))
      .orderBy(asc(changes.num))
      .all();
  }
}
