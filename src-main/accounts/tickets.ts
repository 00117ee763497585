import { and, desc, eq } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import type { Role } from '../../src-shared/accounts/rights';
import { FieldstoneError } from '../../src-shared/errors';
import type { Invitation } from '../../src-shared/operations/accounts';
import { tickets } from '../store/account-tables';
import type { Database } from '../store/database';
import { hashOfCode, newCode } from './secrets';

export type Ticket = typeof tickets.$inferSelect;

const HOUR = 3_600_000;
const KINDS = {
  invitation: { groups: 4, lasts: 7 * 24 * HOUR },
  reset: { groups: 4, lasts: 24 * HOUR },
  recovery: { groups: 6, lasts: null },
};

/** Setting the clock back does not revive a code. */
const isExpired = ({ issuedAt, expiresAt }: Ticket): boolean =>
  expiresAt !== null && (Date.now() > expiresAt || Date.now() < issuedAt - 24 * HOUR);

/** Invitations, reset codes and recovery codes. Each works once. */
export class Tickets {
  constructor(private readonly database: Database) {}

  /** It replaces any of its kind for the same person, unless `beside` says to leave those. */
  issue(
    kind: Ticket['kind'],
    to: { user: string } | { email: string; role: Role },
    { beside = false, lasts = KINDS[kind].lasts } = {},
  ): { code: string; expiresAt: string } {
    const [code, issuedAt] = [newCode(KINDS[kind].groups), Date.now()];
    const same = 'user' in to ? eq(tickets.user, to.user) : eq(tickets.email, to.email);
    if (!beside)
      this.database
        .delete(tickets)
        .where(and(eq(tickets.kind, kind), same))
        .run();
    const expiresAt = lasts === null ? null : issuedAt + lasts;
    this.database
      .insert(tickets)
      .values({ id: uuidv7(), kind, code: hashOfCode(code), ...to, issuedAt, expiresAt, used: false })
      .run();
    return { code, expiresAt: expiresAt === null ? '' : new Date(expiresAt).toISOString() };
  }

  /** Throws unless the code can be used now. */
  check(code: string, kinds: Ticket['kind'][]): Ticket {
    const ticket = this.database
      .select()
      .from(tickets)
      .where(eq(tickets.code, hashOfCode(code)))
      .get();
    const noun = kinds.includes('invitation') ? 'invitation' : 'code';
    const refuse = (message: string): never => {
      throw new FieldstoneError('bad_input', message, [{ field: 'code', message }]);
    };
    if (!ticket || !kinds.includes(ticket.kind))
      return refuse(`This ${noun} is not known here. Check it, or ask an administrator for a new one.`);
    if (ticket.used) refuse(`This ${noun} has been used already.`);
    if (isExpired(ticket)) refuse(`This ${noun} has expired. Ask an administrator for a new one.`);
    return ticket;
  }

  use({ id }: Ticket): void {
    this.database.update(tickets).set({ used: true }).where(eq(tickets.id, id)).run();
  }

  /** Once a user has a new password, or is removed, no earlier reset code may set another. */
  endResetsOf(user: string): void {
    this.database
      .update(tickets)
      .set({ used: true })
      .where(and(eq(tickets.kind, 'reset'), eq(tickets.user, user)))
      .run();
  }

  invitations(): Invitation[] {
    const open = and(eq(tickets.kind, 'invitation'), eq(tickets.used, false));
    return this.database
      .select()
      .from(tickets)
      .where(open)
      .orderBy(desc(tickets.issuedAt))
      .all()
      .map((ticket) => ({
        id: ticket.id,
        email: ticket.email ?? '',
        role: ticket.role ?? 'viewer',
        expiresAt: new Date(ticket.expiresAt ?? 0).toISOString(),
        isExpired: isExpired(ticket),
      }));
  }

  /** Returns its email. */
  withdraw(id: string): string {
    const ticket = this.database
      .delete(tickets)
      .where(and(eq(tickets.id, id), eq(tickets.kind, 'invitation')))
      .returning()
      .get();
    if (!ticket) throw new FieldstoneError('not_found', 'There is no such invitation.');
    return ticket.email ?? '';
  }
}
