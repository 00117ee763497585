import { v7 as uuidv7 } from 'uuid';
import type { Person } from '../../src-shared/fields/field-context';
import type { Database } from '../store/database';
import { users } from '../store/schema';

/** The people who work in this workspace, whom a user field can name. */
export class UserStore {
  constructor(private readonly database: Database) {}

  all(): Person[] {
    return this.database.select().from(users).orderBy(users.name).all();
  }

  /** Adds the user, unless there is one of that name. */
  ensure(name: string): void {
    if (!this.all().some((user) => user.name === name))
      this.database.insert(users).values({ id: uuidv7(), name }).onConflictDoNothing().run();
  }
}
