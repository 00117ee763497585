import { and, eq } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import type { SavedView, ViewDefinition } from '../../src-shared/operations/records';
import type { EntityModel } from '../profiles/entity-model';
import type { Database } from '../store/database';
import { views } from '../store/schema';

/** Saved views: a list's filters, order and columns under a name. */
export class ViewStore {
  constructor(private readonly database: Database) {}

  of(model: EntityModel): SavedView[] {
    const rows = this.database.select().from(views).where(eq(views.entity, model.num)).orderBy(views.name).all();
    return rows.map(({ id, name, definition }) => ({ id, name, definition }));
  }

  /** A view of the same name is replaced. */
  save(model: EntityModel, name: string, definition: ViewDefinition): string {
    const row = { id: uuidv7(), entity: model.num, name, definition };
    return this.database
      .insert(views)
      .values(row)
      .onConflictDoUpdate({ target: [views.entity, views.name], set: { definition } })
      .returning()
      .get().id;
  }

  delete(model: EntityModel, id: string): void {
    this.database
      .delete(views)
      .where(and(eq(views.entity, model.num), eq(views.id, id)))
      .run();
  }
}
