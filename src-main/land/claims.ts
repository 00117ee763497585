import type { Field } from '../../src-shared/fields/catalogue';
import { digitsOf, readNumber } from '../../src-shared/fields/exact-number';
import { valueAt, type Values } from '../../src-shared/json';
import { type Entity, isActive } from '../../src-shared/profile/profile';
import { TENURE_ROLES, type TenureRole } from '../../src-shared/profile/tenure';
import type { Period } from '../../src-shared/tenure/periods';
import { fieldsFor } from '../../src-shared/tenure/roles';
import type { EntityModel } from '../profiles/entity-model';
import { type Database, prepared } from '../store/database';

/** A value, and the one of several fields that it is in. */
export interface Held {
  field: Field;
  value: string;
}

/** What a relationship's values say, with nothing looked up. */
export interface Claim extends Period {
  id: string;
  values: Values;
  party: Held | undefined;
  unit: Held | undefined;
  type: Held | undefined;
  share: string;
}

const layouts = new WeakMap<Entity, Map<TenureRole, Field[]>>();

/** Those in use come first, since a record can also keep a value in a retired field. */
export function roleFields({ entity }: EntityModel, role: TenureRole): Field[] {
  let layout = layouts.get(entity);
  if (!layout) {
    const inUseFirst = (a: Field, b: Field): number => Number(isActive(b)) - Number(isActive(a));
    layout = new Map(TENURE_ROLES.map((each) => [each, fieldsFor(entity, each).toSorted(inUseFirst)]));
    layouts.set(entity, layout);
  }
  return layout.get(role) ?? [];
}

export const roleKey = (model: EntityModel, role: TenureRole): string => roleFields(model, role)[0]?.key ?? '';

export function heldIn(model: EntityModel, values: Values, role: TenureRole): Held[] {
  return roleFields(model, role).flatMap((field) => {
    const value = valueAt(values, field.key);
    return typeof value === 'string' ? [{ field, value }] : [];
  });
}

/** An empty share is the whole. */
export function claimOf(model: EntityModel, id: string, values: Values): Claim {
  const one = (role: TenureRole): Held | undefined => heldIn(model, values, role)[0];
  return {
    id,
    values,
    party: one('party'),
    unit: one('unit'),
    type: one('type'),
    share: digitsOf(readNumber(valueAt(values, roleKey(model, 'share'))) ?? 100),
    start: one('start')?.value ?? null,
    end: one('end')?.value ?? null,
  };
}

// CROSS JOIN fixes the order, so that SQLite starts from the few links and never from the entity's many records.
export const LINKED_RELATIONSHIPS = `SELECT DISTINCT records.num, records.id, records.data FROM links
  CROSS JOIN records ON records.num = links.source
  WHERE links.target = ? AND records.entity = ? AND records.deleted = 0 ORDER BY records.num`;

/** The relationships outside the bin that have this record as their party or their unit, oldest first. */
export function claimsOn(database: Database, model: EntityModel, side: 'party' | 'unit', target: string): Claim[] {
  return prepared<{ id: string; data: string }>(database, LINKED_RELATIONSHIPS)
    .all(target, model.num)
    .map(({ id, data }) => claimOf(model, id, JSON.parse(data) as Values))
    .filter((claim) => claim[side]?.value === target);
}
