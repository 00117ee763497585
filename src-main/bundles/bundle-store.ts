import { eq } from 'drizzle-orm';
import type { BundleDetails } from '../../src-shared/bundles/details';
import type { Database } from '../store/database';
import { bundles } from '../store/schema';

export type Remembered = typeof bundles.$inferSelect;

/** What a profile keeps of its bundle, so that it can be passed on as it came. */
export class BundleStore {
  constructor(private readonly database: Database) {}

  of(profile: string): Remembered | undefined {
    return this.database.select().from(bundles).where(eq(bundles.profile, profile)).get();
  }

  exported(profile: string, details: BundleDetails): void {
    this.database
      .insert(bundles)
      .values({ profile, details, installed: [] })
      .onConflictDoUpdate({ target: bundles.profile, set: { details } })
      .run();
  }

  imported(row: Remembered): void {
    this.database.insert(bundles).values(row).onConflictDoUpdate({ target: bundles.profile, set: row }).run();
  }
}
