import { and, asc, desc, eq, inArray } from 'drizzle-orm';
import { FieldstoneError } from '../../src-shared/errors';
import type { EarlierImport, SavedMapping } from '../../src-shared/operations/imports';
import type { EntityModel } from '../profiles/entity-model';
import type { Database } from '../store/database';
import { imports, mappings } from '../store/schema';

export type StoredImport = typeof imports.$inferSelect;

export function describeImport(stored: StoredImport, model: EntityModel): EarlierImport {
  const { id, fileName, at, author, created, updated, rejectedRows, undone } = stored;
  return {
    id,
    profile: model.profile.key,
    entity: model.entity.key,
    fileName,
    at,
    author,
    created,
    updated,
    rejected: rejectedRows.length,
    undone,
  };
}

/** What this device has imported, and the mappings that it has saved. */
export class ImportBook {
  constructor(private readonly database: Database) {}

  add(entry: StoredImport): void {
    this.database.insert(imports).values(entry).run();
  }

  get(id: string): StoredImport {
    const stored = this.database.select().from(imports).where(eq(imports.id, id)).get();
    if (!stored) throw new FieldstoneError('not_found', `There is no import with the id ${id}.`);
    return stored;
  }

  /** Newest first. */
  of(models: EntityModel[]): EarlierImport[] {
    const where = inArray(
      imports.entity,
      models.map(({ num }) => num),
    );
    const found = this.database.select().from(imports).where(where).orderBy(desc(imports.lastChange)).all();
    return found.map((stored) =>
      describeImport(stored, models.find(({ num }) => num === stored.entity) as EntityModel),
    );
  }

  /** The imports of the same file that still stand, newest first. */
  sameAs(model: EntityModel, digest: string): StoredImport[] {
    const where = and(eq(imports.entity, model.num), eq(imports.digest, digest), eq(imports.undone, false));
    return this.database.select().from(imports).where(where).orderBy(desc(imports.lastChange)).all();
  }

  markUndone(id: string): void {
    this.database.update(imports).set({ undone: true }).where(eq(imports.id, id)).run();
  }

  mappingsOf({ num }: EntityModel): SavedMapping[] {
    const { name, columns, mapping } = mappings;
    return this.database
      .select({ name, columns, mapping })
      .from(mappings)
      .where(eq(mappings.entity, num))
      .orderBy(asc(name))
      .all();
  }

  saveMapping({ num }: EntityModel, saved: SavedMapping): void {
    this.database
      .insert(mappings)
      .values({ entity: num, ...saved })
      .onConflictDoUpdate({ target: [mappings.entity, mappings.name], set: saved })
      .run();
  }

  deleteMapping({ num }: EntityModel, name: string): void {
    this.database
      .delete(mappings)
      .where(and(eq(mappings.entity, num), eq(mappings.name, name)))
      .run();
  }
}
