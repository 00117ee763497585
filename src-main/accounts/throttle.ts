import { eq, lt } from 'drizzle-orm';
import { FieldstoneError } from '../../src-shared/errors';
import { counted } from '../../src-shared/text/wording';
import { failedAttempts } from '../store/account-tables';
import { type Database, inTransaction } from '../store/database';
import { hashOf } from './secrets';

const FREE_ATTEMPTS = 3;
const LONGEST_WAIT_MS = 5 * 60_000;
const FORGOTTEN_MS = 24 * 3_600_000;

export class TooSoon extends FieldstoneError {
  constructor(readonly seconds: number) {
    super(
      'too_many',
      `There have been too many attempts. Try again in ${seconds > 90 ? counted(Math.ceil(seconds / 60), 'minute') : counted(seconds, 'second')}.`,
    );
  }
}

/** Slows guessing: after three attempts at one thing, each further one waits twice as long. A restart does not reset it. */
export class Throttle {
  constructor(private readonly database: Database) {}

  /** It counts as failed from the start, so that attempts made side by side are slowed too. */
  attempt(what: string): void {
    const { database } = this;
    const [key, now] = [hashOf(what), Date.now()];
    const wait = inTransaction(database, () => {
      database
        .delete(failedAttempts)
        .where(lt(failedAttempts.lastAt, now - FORGOTTEN_MS))
        .run();
      const { count = 0, lastAt = 0 } =
        database.select().from(failedAttempts).where(eq(failedAttempts.key, key)).get() ?? {};
      // A clock that has been set back must not make the wait longer.
      const since = Math.min(lastAt, now);
      const left =
        count < FREE_ATTEMPTS ? 0 : since + Math.min(LONGEST_WAIT_MS, 2000 * 2 ** (count - FREE_ATTEMPTS)) - now;
      const row = left > 0 ? { key, count, lastAt: since } : { key, count: count + 1, lastAt: now };
      database.insert(failedAttempts).values(row).onConflictDoUpdate({ target: failedAttempts.key, set: row }).run();
      return left;
    });
    if (wait > 0) throw new TooSoon(Math.ceil(wait / 1000));
  }

  succeeded(what: string): void {
    this.database
      .delete(failedAttempts)
      .where(eq(failedAttempts.key, hashOf(what)))
      .run();
  }
}
