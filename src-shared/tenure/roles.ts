import type { Field } from '../fields/catalogue';
import type { Entity, Profile } from '../profile/profile';
import type { TenureRole } from '../profile/tenure';

export type Side = 'party' | 'unit';

/** The entity that holds the tenure relationships, also while it is retired. */
export function relationshipOf(profile: Pick<Profile, 'entities'>): Entity | undefined {
  return profile.entities.find(({ tenureRoles }) => tenureRoles !== undefined);
}

/** What a field is for, and where that comes from: `party:Person` gives `['party', 'Person']`. */
export function roleOf(entity: Pick<Entity, 'tenureRoles'>, key: string): [role?: TenureRole, ...source: string[]] {
  const roles = entity.tenureRoles ?? {};
  return Object.hasOwn(roles, key) ? (roles[key]?.split(':') as [TenureRole, ...string[]]) : [];
}

/** In form order, and with the retired ones, in which older records hold their values. */
export function fieldsFor(entity: Entity, ...roles: TenureRole[]): Field[] {
  return entity.fields.filter(({ key }) => roles.some((role) => role === roleOf(entity, key)[0]));
}

export function keyFor(entity: Entity, role: TenureRole): string {
  return fieldsFor(entity, role)[0]?.key ?? '';
}

/** The relationship's link to a party or a spatial unit. */
export function linkTo(relationship: Entity, entityKey: string): Field | undefined {
  const links = fieldsFor(relationship, 'party', 'unit').filter(
    (field) => field.type === 'link' && field.entity === entityKey,
  );
  return links.find(({ active }) => active !== false) ?? links[0];
}

/** Whether an entity's records hold land or are held. One that was taken out of the settings keeps its side. */
export function sideOf(profile: Profile, entityKey: string): Side | undefined {
  const relationship = relationshipOf(profile);
  const link = relationship && relationship.active !== false && linkTo(relationship, entityKey);
  return link ? (roleOf(relationship, link.key)[0] as Side) : undefined;
}

/** The field that holds the tenure type on one kind of spatial unit. */
export function typeFieldFor(profile: Profile, unitEntity: string): Field | undefined {
  const { tenure } = profile;
  const relationship = relationshipOf(profile);
  const lookup = tenure?.spatialUnits.find(({ entity }) => entity === unitEntity)?.lookup ?? tenure?.lookup;
  return relationship && fieldsFor(relationship, 'type').find(({ key }) => roleOf(relationship, key)[1] === lookup);
}
