import { and, count, eq } from 'drizzle-orm';
import type { Field } from '../../src-shared/fields/catalogue';
import type { FieldContext } from '../../src-shared/fields/field-type';
import { readValue } from '../../src-shared/fields/values';
import type { UnitUse } from '../../src-shared/operations/units';
import { pathsUpFrom } from '../../src-shared/profile/admin-units';
import { labelIn } from '../../src-shared/profile/label';
import type { Entity, Profile } from '../../src-shared/profile/profile';
import type { Database } from '../store/database';
import { fieldValue } from '../store/field-index';
import { entities, records } from '../store/schema';

/** Retired fields too: their values stay, and they can come back. */
export const unitFieldsOf = (entity: Entity): Field[] => entity.fields.filter(({ type }) => type === 'admin_unit');

/** A default can name its unit by path, code or name. */
export function defaultPathOf(field: Field, context: FieldContext): string | undefined {
  const path = field.type === 'admin_unit' ? readValue(field.default ?? null, field, context) : null;
  return typeof path === 'string' ? path : undefined;
}

/** Each combination of units that an entity's records hold, in the bin or not. */
function heldPaths(database: Database, profile: Profile, entity: Entity): { paths: string[]; total: number }[] {
  const values = unitFieldsOf(entity).map(({ key }) => fieldValue(key));
  if (values.length === 0) return [];
  return database
    .select({ total: count(), held: Object.fromEntries(values.map((value, index) => [`field${index}`, value])) })
    .from(records)
    .innerJoin(entities, eq(entities.num, records.entity))
    .where(and(eq(entities.profile, profile.key), eq(entities.key, entity.key)))
    .groupBy(...values)
    .all()
    .map(({ total, held }) => ({ total, paths: Object.values(held).filter((path) => typeof path === 'string') }));
}

/** Every path that something depends on. A use counts for each unit above it, too. */
export function unitUsage(database: Database, profile: Profile, context: FieldContext): UnitUse[] {
  const uses = new Map<string, UnitUse>();
  const at = (path: string): UnitUse => {
    const use = uses.get(path) ?? { path, records: 0, defaults: [] };
    uses.set(path, use);
    return use;
  };
  for (const entity of profile.entities) {
    for (const { paths, total } of heldPaths(database, profile, entity)) {
      for (const path of new Set(paths.flatMap(pathsUpFrom))) at(path).records += total;
    }
    for (const field of unitFieldsOf(entity)) {
      const named = defaultPathOf(field, context);
      const name = [entity, field].map(({ label }) => labelIn(label, context.language)).join(' › ');
      for (const path of named === undefined ? [] : pathsUpFrom(named)) at(path).defaults.push(name);
    }
  }
  return [...uses.values()];
}
