import type { Role } from '../../src-shared/accounts/rights';
import { FieldstoneError } from '../../src-shared/errors';
import { asStored } from '../../src-shared/json';
import type { Security } from '../../src-shared/operations/accounts';
import type { Log } from '../logs/log';
import { type Database, inTransaction, untilWritable } from '../store/database';
import { readProperty, writeProperty } from '../store/properties';
import type { UserStore } from '../users/user-store';
import { API_TOKEN_PREFIX, ApiTokens } from './api-tokens';
import { AuditLog } from './audit-log';
import { Entrance } from './entrance';
import { People } from './people';
import { SignIns } from './sign-ins';
import { Throttle } from './throttle';
import { Tickets } from './tickets';

/** A user who has signed in, or an API token. */
export interface Caller {
  id: string;
  name: string;
  role: Role;
  /** Null for an API token. */
  signIn: string | null;
}

/** A workspace's organisation, its accounts, and who a token belongs to. */
export class Accounts {
  readonly audit: AuditLog;
  readonly signIns: SignIns;
  readonly tickets: Tickets;
  readonly tokens: ApiTokens;
  readonly throttle: Throttle;
  readonly entrance = new Entrance(this);
  readonly people = new People(this);

  constructor(
    readonly database: Database,
    readonly users: UserStore,
    readonly log: Log,
    /** The name under which the command line writes. */
    readonly ownerName: () => string,
  ) {
    this.audit = new AuditLog(database);
    this.signIns = new SignIns(database);
    this.tickets = new Tickets(database);
    this.tokens = new ApiTokens(database, this.audit);
    this.throttle = new Throttle(database);
  }

  /** Null until the organisation has been registered. */
  get security(): Security | null {
    return readProperty(this.database, 'security') as Security | null;
  }

  requireSecurity(): Security {
    const { security } = this;
    if (!security)
      throw new FieldstoneError(
        'refused',
        'This workspace has no administrator yet. Open it in the app, and register first.',
      );
    return security;
  }

  setSecurity(security: Security): void {
    writeProperty(this.database, 'security', asStored(security));
  }

  /** `locked` is the email of a user whose window has been idle. */
  identify(token: string | undefined): { caller?: Caller; locked?: string } {
    if (token === undefined) return {};
    if (token.startsWith(`${API_TOKEN_PREFIX}_`)) {
      const found = this.tokens.find(token);
      return found
        ? { caller: { id: found.id, name: `${found.name} (API token)`, role: found.role, signIn: null } }
        : {};
    }
    const signIn = this.signIns.find(token, this.security?.idleMinutes ?? 0);
    const user = signIn && this.users.find(signIn.user);
    if (!signIn || !user?.active || !user.role) return {};
    return signIn.isIdle
      ? { locked: user.email ?? undefined }
      : { caller: { id: user.id, name: user.name, role: user.role, signIn: signIn.id } };
  }

  /** For a write that follows a pause, in which an import may have taken the lock. */
  async whenWritable<T>(work: () => T): Promise<T> {
    await untilWritable(this.database);
    return inTransaction(this.database, work);
  }
}
