import { eq } from 'drizzle-orm';
import { type Database, isWritable } from '../store/database';
import { extensionFailures } from '../store/extension-tables';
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

  /** Also wipes the strikes, and the last failure. */
  set(file: string, enabled: boolean): void {
    this.write({ file, enabled, strikes: 0, hash: '' });
    this.database.delete(extensionFailures).where(eq(extensionFailures.file, file)).run();
  }

  /** False while an import or another program is writing. */
  get canWrite(): boolean {
    return isWritable(this.database);
  }

  noteFailure(file: string, hash: string, message: string): void {
    this.database
      .insert(extensionFailures)
      .values({ file, hash, message })
      .onConflictDoUpdate({ target: extensionFailures.file, set: { hash, message } })
      .run();
  }

  lastFailure(file: string, hash: string): string | null {
    const failure = this.database.select().from(extensionFailures).where(eq(extensionFailures.file, file)).get();
    return failure?.hash === hash ? failure.message : null;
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
