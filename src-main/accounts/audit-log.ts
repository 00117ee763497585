import { and, desc, inArray, lt, or, sql } from 'drizzle-orm';
import { AUDIT_EVENTS, type AuditEntry, type AuditEvent } from '../../src-shared/operations/accounts';
import { audit } from '../store/account-tables';
import type { Database } from '../store/database';

/** Who signed in, changed a role or took data out. Nothing removes an entry. */
export class AuditLog {
  constructor(private readonly database: Database) {}

  write(actor: string, event: AuditEvent, detail = ''): void {
    this.database.insert(audit).values({ at: new Date().toISOString(), actor, event, detail }).run();
  }

  /** Newest first. */
  list({ search = '', before, limit }: { search?: string; before?: number; limit: number }): AuditEntry[] {
    const wanted = search.trim().toLowerCase();
    const events = Object.entries(AUDIT_EVENTS).flatMap(([event, text]) =>
      text.toLowerCase().includes(wanted) ? (event as AuditEvent) : [],
    );
    const fits = or(
      inArray(audit.event, events),
      sql`instr(lower(${audit.actor} || ' ' || ${audit.detail}), ${wanted})`,
    );
    const where = and(fits, before === undefined ? undefined : lt(audit.num, before));
    return this.database.select().from(audit).where(where).orderBy(desc(audit.num)).limit(limit).all();
  }
}
