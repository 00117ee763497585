import { randomUUID } from 'node:crypto';
import { and, eq, lt, ne } from 'drizzle-orm';
import { signIns } from '../store/account-tables';
import { type Database, prepared } from '../store/database';
import { hashOf, newToken } from './secrets';

export const ACCESS_SECONDS = 15 * 60;
export const REFRESH_SECONDS = 30 * 24 * 3600;
/** A window locks itself on time. This catches one that was closed, or whose computer slept. */
const IDLE_GRACE_MS = 60_000;

/** What a caller shows from now on. A window gets only the token. */
export interface Grant {
  token: string;
  refreshToken?: string;
}

interface Found {
  id: string;
  user: string;
  issuedAt: number;
  refreshToken: string | null;
}

const isWithin = (since: number, milliseconds: number): boolean => Math.abs(Date.now() - since) < milliseconds;

/** Who is signed in. They are stored, so that a reset in any process ends them. */
export class SignIns {
  /** When each window was last used. A restart forgets it, and so asks for the password again. */
  private readonly used = new Map<string, number>();

  constructor(private readonly database: Database) {}

  open(user: string, { refreshes }: { refreshes: boolean }): Grant {
    const id = randomUUID();
    this.database
      .delete(signIns)
      .where(lt(signIns.issuedAt, Date.now() - REFRESH_SECONDS * 1000))
      .run();
    const { grant, hashes } = this.mint(id, refreshes);
    this.database
      .insert(signIns)
      .values({ id, user, ...hashes })
      .run();
    if (!refreshes) this.touch(id);
    return grant;
  }

  /** `isIdle` says that its window must be unlocked first. */
  find(token: string, idleMinutes: number): { id: string; user: string; isIdle: boolean } | undefined {
    const source =
      'SELECT id, user, issued_at AS issuedAt, refresh_token AS refreshToken FROM sign_ins WHERE token = ?';
    const found = prepared<Found>(this.database, source).get(hashOf(token));
    if (!found) return undefined;
    const { id, user, issuedAt, refreshToken } = found;
    if (refreshToken !== null)
      return isWithin(issuedAt, ACCESS_SECONDS * 1000) ? { id, user, isIdle: false } : undefined;
    const used = this.used.get(id);
    const isIdle = used === undefined || (idleMinutes > 0 && !isWithin(used, idleMinutes * 60_000 + IDLE_GRACE_MS));
    if (isIdle) this.used.delete(id);
    return { id, user, isIdle };
  }

  touch(id: string): void {
    this.used.set(id, Date.now());
  }

  lock(id: string): void {
    this.used.delete(id);
  }

  /** Each refresh token works once. One that comes again has been copied, so its sign-in ends. */
  refresh(refreshToken: string): { user: string; grant: Grant | null } | undefined {
    const id = /^fsr_([\da-f-]{36})_/.exec(refreshToken)?.[1] ?? '';
    const found = this.database.select().from(signIns).where(eq(signIns.id, id)).get();
    if (!found?.refreshToken || !isWithin(found.issuedAt, REFRESH_SECONDS * 1000)) return undefined;
    if (found.refreshToken !== hashOf(refreshToken)) {
      this.end(id);
      return { user: found.user, grant: null };
    }
    const { grant, hashes } = this.mint(id, true);
    this.database.update(signIns).set(hashes).where(eq(signIns.id, id)).run();
    return { user: found.user, grant };
  }

  /** Also with a token that has run out. Returns whose it was. */
  endWith(token: string): string | undefined {
    return this.database
      .delete(signIns)
      .where(eq(signIns.token, hashOf(token)))
      .returning()
      .get()?.user;
  }

  endAllOf(user: string, except = ''): void {
    this.database
      .delete(signIns)
      .where(and(eq(signIns.user, user), ne(signIns.id, except)))
      .run();
  }

  private end(id: string): void {
    this.database.delete(signIns).where(eq(signIns.id, id)).run();
  }

  private mint(
    id: string,
    refreshes: boolean,
  ): { grant: Grant; hashes: Omit<Found, 'id' | 'user'> & { token: string } } {
    const grant = { token: newToken('fss'), ...(refreshes && { refreshToken: newToken(`fsr_${id}`) }) };
    return {
      grant,
      hashes: {
        token: hashOf(grant.token),
        refreshToken: grant.refreshToken ? hashOf(grant.refreshToken) : null,
        issuedAt: Date.now(),
      },
    };
  }
}
