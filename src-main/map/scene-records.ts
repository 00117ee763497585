import { type Outline, unpackOutline } from '../land/outline';
import { type Database, prepared } from '../store/database';
import type { Scene } from './scene';

// A record may have changed since its scene was made, so each of these can come back empty.

export function outlineAt(database: Database, scene: Scene, place: number): Outline {
  const row = prepared<{ outline: Buffer }>(database, 'SELECT outline FROM shapes WHERE num = ?').get(
    scene.shapes[place],
  );
  return row ? unpackOutline(row.outline) : [];
}

export function recordIdAt(database: Database, scene: Scene, place: number): string {
  const source = 'SELECT id FROM shapes JOIN records ON records.num = record WHERE shapes.num = ?';
  return prepared<{ id: string }>(database, source).get(scene.shapes[place])?.id ?? '';
}
