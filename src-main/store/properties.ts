import { eq } from 'drizzle-orm';
import type { Json } from '../../src-shared/json';
import type { Database } from './database';
import { properties } from './schema';

export function readProperty(database: Database, key: string): Json {
  return database.select().from(properties).where(eq(properties.key, key)).get()?.value ?? null;
}

export function writeProperty(database: Database, key: string, value: Json): void {
  database
    .insert(properties)
    .values({ key, value })
    .onConflictDoUpdate({ target: properties.key, set: { value } })
    .run();
}
