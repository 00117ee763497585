import { desc, eq } from 'drizzle-orm';
import type { EntityModel } from '../profiles/entity-model';
import type { Database } from '../store/database';
import { drafts } from '../store/schema';

export type Draft = typeof drafts.$inferSelect;

export class DraftStore {
  constructor(private readonly database: Database) {}

  /** Newest first. */
  of(model: EntityModel): Draft[] {
    return this.database
      .select()
      .from(drafts)
      .where(eq(drafts.entity, model.num))
      .orderBy(desc(drafts.updatedAt))
      .all();
  }

  write(draft: Omit<Draft, 'updatedAt'>): void {
    const row = { ...draft, updatedAt: new Date().toISOString() };
    this.database.insert(drafts).values(row).onConflictDoUpdate({ target: drafts.id, set: row }).run();
  }

  delete(id: string): void {
    this.database.delete(drafts).where(eq(drafts.id, id)).run();
  }
}
