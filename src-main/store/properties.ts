import type { Json } from '../../src-shared/json';
import { type Database, prepared } from './database';
import { properties } from './schema';

export function readProperty(database: Database, key: string): Json {
  const text = prepared<string | null>(database, 'SELECT value FROM properties WHERE key = ?').pluck().get(key);
  return JSON.parse(text ?? 'null') as Json;
}

export function writeProperty(database: Database, key: string, value: Json): void {
  database
    .insert(properties)
    .values({ key, value })
    .onConflictDoUpdate({ target: properties.key, set: { value } })
    .run();
}
