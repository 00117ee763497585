import { eq } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import type { Role } from '../../src-shared/accounts/rights';
import { FieldstoneError } from '../../src-shared/errors';
import type { Person } from '../../src-shared/fields/field-context';
import type { Account } from '../../src-shared/operations/accounts';
import { fold } from '../../src-shared/text/fold';
import { quoted } from '../../src-shared/text/wording';
import { type Database, prepared } from '../store/database';
import { users } from '../store/schema';

export type StoredUser = typeof users.$inferSelect;

export const accountOf = ({ id, name, email, role, active }: StoredUser): Account => ({
  id,
  name,
  email,
  role,
  active,
});

/** The people who work in this workspace, whom a user field can name. Those with an email can sign in. */
export class UserStore {
  constructor(private readonly database: Database) {}

  /** Also those who have been removed, since records still name them. */
  all(): Person[] {
    return prepared<Person>(this.database, 'SELECT id, name FROM users ORDER BY name').all();
  }

  accounts(): Account[] {
    return this.database.select().from(users).orderBy(users.name).all().map(accountOf);
  }

  find(id: string): StoredUser | undefined {
    return this.database.select().from(users).where(eq(users.id, id)).get();
  }

  withEmail(email: string): StoredUser | undefined {
    return this.database.select().from(users).where(eq(users.email, email.toLowerCase())).get();
  }

  /** By id or email. */
  get(which: string): StoredUser {
    const user = this.find(which) ?? this.withEmail(which);
    if (!user) throw new FieldstoneError('not_found', `There is no user ${quoted(which)}.`);
    return user;
  }

  /** Adds the user, unless there is one of that name. */
  ensure(name: string): void {
    if (!this.all().some((user) => user.name === name))
      this.database.insert(users).values({ id: uuidv7(), name }).onConflictDoNothing().run();
  }

  /** Opens an account. It takes over the entry of that name, or else of `formerName`, if that has no account. */
  open(account: { name: string; email: string; role: Role; password: string }, formerName?: string): StoredUser {
    const [namesake, former] = [account.name, formerName].map((name) =>
      this.accounts().find((user) => name !== undefined && fold(user.name) === fold(name)),
    );
    if (namesake?.email) {
      const message = 'Another user has this name. History shows names, so add something to tell you apart.';
      throw new FieldstoneError('duplicate', message, [{ field: 'name', message }]);
    }
    const id = (namesake ?? (former?.email === null ? former : undefined))?.id ?? uuidv7();
    const row = { ...account, active: true };
    return this.database
      .insert(users)
      .values({ id, ...row })
      .onConflictDoUpdate({ target: users.id, set: row })
      .returning()
      .get();
  }

  update(id: string, change: Partial<Omit<StoredUser, 'id'>>): void {
    this.database.update(users).set(change).where(eq(users.id, id)).run();
  }
}
