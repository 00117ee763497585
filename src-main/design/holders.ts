import { and, eq, or, sql } from 'drizzle-orm';
import { fieldsHolding } from '../../src-shared/design/parts';
import type { Target } from '../../src-shared/design/target';
import { type Json, valueAt, type Values } from '../../src-shared/json';
import { withoutOption } from '../merge/erasure';
import type { StoredProfile } from '../profiles/profile-store';
import { fieldJson } from '../store/field-index';
import { records } from '../store/schema';
import type { Workspace } from '../workspace/workspace';

/** Where a target's values are in the store: an entity's number, and the keys of its fields. */
export function placesOf({ profiles }: Workspace, stored: StoredProfile, target: Target): Map<number, string[]> {
  const places = new Map<number, string[]>();
  const add = (entity: string, keys: string[]): void => {
    const num = profiles.entityNumber(stored.key, entity);
    if (num !== undefined) places.set(num, [...(places.get(num) ?? []), ...keys]);
  };
  if (target.kind === 'entity') add(target.entity, []);
  for (const { entity, field } of fieldsHolding(stored.source, target)) add(entity.key, [field.key]);
  return places;
}

/** A value without the target: null for all but an option. */
const without = (value: Json, target: Target): Json =>
  target.kind === 'option' ? withoutOption(value, target.code) : null;

export function holds(values: Values, keys: string[], target: Target): boolean {
  return (
    target.kind === 'entity' ||
    keys.some((key) => JSON.stringify(without(valueAt(values, key), target)) !== JSON.stringify(valueAt(values, key)))
  );
}

/** How many records, those in the bin too, hold a value of the target. */
export function countHolders(workspace: Workspace, stored: StoredProfile, target: Target): number {
  let count = 0;
  for (const [num, keys] of placesOf(workspace, stored, target)) {
    const mayHold = target.kind === 'entity' ? undefined : or(...keys.map((key) => sql`${fieldJson(key)} IS NOT NULL`));
    const where = and(eq(records.entity, num), mayHold);
    if (target.kind === 'option')
      count += workspace.database
        .select({ values: records.values })
        .from(records)
        .where(where)
        .all()
        .filter(({ values }) => holds(values, keys, target)).length;
    else
      count +=
        workspace.database
          .select({ total: sql<number>`count(*)` })
          .from(records)
          .where(where)
          .get()?.total ?? 0;
  }
  return count;
}
