import { asc, eq, getTableColumns } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import { type Role, ROLE_NAMES } from '../../src-shared/accounts/rights';
import { FieldstoneError } from '../../src-shared/errors';
import type { ApiToken } from '../../src-shared/operations/accounts';
import { quoted } from '../../src-shared/text/wording';
import { apiTokens } from '../store/account-tables';
import { type Database, inTransaction, prepared } from '../store/database';
import type { AuditLog } from './audit-log';
import { hashOf, newToken } from './secrets';

export const API_TOKEN_PREFIX = 'fst';

/** What other programs sign in with. Each has a role, and lasts until it is revoked. */
export class ApiTokens {
  constructor(
    private readonly database: Database,
    private readonly audit: AuditLog,
  ) {}

  create(name: string, role: Role, by: string): ApiToken & { token: string } {
    const token = newToken(API_TOKEN_PREFIX);
    const made = { id: uuidv7(), name, role, createdBy: by, createdAt: new Date().toISOString(), revokedAt: null };
    inTransaction(this.database, () => {
      this.database
        .insert(apiTokens)
        .values({ ...made, token: hashOf(token) })
        .run();
      this.audit.write(by, 'token_created', `${name} (${ROLE_NAMES[role]})`);
    });
    return { ...made, token };
  }

  list(): ApiToken[] {
    const { token: _hash, ...shown } = getTableColumns(apiTokens);
    return this.database.select(shown).from(apiTokens).orderBy(asc(apiTokens.id)).all();
  }

  find(token: string): Pick<ApiToken, 'id' | 'name' | 'role'> | undefined {
    const source = 'SELECT id, name, role FROM api_tokens WHERE token = ? AND revoked_at IS NULL';
    return prepared<Pick<ApiToken, 'id' | 'name' | 'role'>>(this.database, source).get(hashOf(token));
  }

  /** By its id, by a name that only one has, or by the token itself. */
  revoke(which: string, by: string): ApiToken {
    const id = this.find(which)?.id ?? which;
    const [found, other] = this.list().filter(
      (each) => each.id === id || (each.name === which && each.revokedAt === null),
    );
    if (!found) throw new FieldstoneError('not_found', 'There is no such API token.');
    if (other) throw new FieldstoneError('conflict', `Several tokens are called ${quoted(which)}. Give the id.`);
    if (found.revokedAt !== null) return found;
    const revokedAt = new Date().toISOString();
    inTransaction(this.database, () => {
      this.database.update(apiTokens).set({ revokedAt }).where(eq(apiTokens.id, found.id)).run();
      this.audit.write(by, 'token_revoked', found.name);
    });
    return { ...found, revokedAt };
  }
}
