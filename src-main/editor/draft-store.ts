import { and, desc, eq, sql } from 'drizzle-orm';
import type { EntityModel } from '../profiles/entity-model';
import type { Database } from '../store/database';
import { drafts } from '../store/schema';

export type Draft = typeof drafts.$inferSelect;

export class DraftStore {
  constructor(private readonly database: Database) {}

  /** Newest first. */
  of(model: EntityModel, owner: string | null): Draft[] {
    return this.database
      .select()
      .from(drafts)
      .where(and(eq(drafts.entity, model.num), sql`${drafts.owner} IS ${owner}`))
      .orderBy(desc(drafts.updatedAt))
      .all();
  }

  /** Undefined if there is no such draft. */
  ownerOf(id: string): string | null | undefined {
    return this.database.select({ owner: drafts.owner }).from(drafts).where(eq(drafts.id, id)).get()?.owner;
  }

  write(draft: Omit<Draft, 'updatedAt'>): void {
    const row = { ...draft, updatedAt: new Date().toISOString() };
    this.database.insert(drafts).values(row).onConflictDoUpdate({ target: drafts.id, set: row }).run();
  }

  delete(id: string): void {
    this.database.delete(drafts).where(eq(drafts.id, id)).run();
  }
}
