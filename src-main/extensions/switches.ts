import { eq } from 'drizzle-orm';
import type { Database } from '../store/database';
import { extensionStates } from '../store/schema';

/** A module that hits a time or memory limit this often is stopped until its code changes. */
export const STRIKE_LIMIT = 3;

type State = typeof extensionStates.$inferSelect;

/** Which modules may run. It is stored, so a restart gives a runaway module no new lives. */
export class Switches {
  constructor(private readonly database: Database) {}

  isOn(file: string): boolean {
    return this.read(file).enabled;
  }

  isStopped(file: string, hash: string): boolean {
    const state = this.read(file);
    return state.hash === hash && state.strikes >= STRIKE_LIMIT;
  }

  /** Also wipes the strikes. */
  set(file: string, enabled: boolean): void {
    this.write({ file, enabled, strikes: 0, hash: '' });
  }

  strike(file: string, hash: string): void {
    const state = this.read(file);
    this.write({ ...state, hash, strikes: state.hash === hash ? state.strikes + 1 : 1 });
  }

  private read(file: string): State {
    const state = this.database.select().from(extensionStates).where(eq(extensionStates.file, file)).get();
    return state ?? { file, enabled: true, strikes: 0, hash: '' };
  }

  private write(state: State): void {
    this.database
      .insert(extensionStates)
      .values(state)
      .onConflictDoUpdate({ target: extensionStates.file, set: state })
      .run();
  }
}
