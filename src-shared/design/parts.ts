import type { Field } from '../fields/catalogue';
import { inlineGroups } from '../profile/groups';
import type { Entity, Profile } from '../profile/profile';
import { roleOf } from '../tenure/roles';
import type { Target } from './target';

export interface Retirable {
  active?: boolean;
}

/** The profile with the target replaced by what `change` makes of it. Null takes it out. */
export function withPart(
  profile: Profile,
  target: Target,
  change: <T extends Retirable>(part: T) => T | null,
): Profile {
  const among = <T extends Retirable>(items: T[], isIt: (item: T) => boolean): T[] =>
    items.flatMap((item) => (isIt(item) ? (change(item) ?? []) : item));
  const within = <T extends { key: string }>(items: T[], key: string, edit: (item: T) => T): T[] =>
    items.map((item) => (item.key === key ? edit(item) : item));
  if (target.kind === 'entity')
    return { ...profile, entities: among(profile.entities, ({ key }) => key === target.entity) };
  if (target.kind === 'option') {
    return {
      ...profile,
      lookups: within(profile.lookups, target.lookup, (lookup) => ({
        ...lookup,
        options: among(lookup.options, ({ code }) => code === target.code),
      })),
    };
  }
  if (target.kind === 'attachment') {
    return {
      ...profile,
      entities: within(profile.entities, target.entity, (entity) => ({
        ...entity,
        groups: among(entity.groups ?? [], ({ group }) => group === target.group),
      })),
    };
  }
  const edit = <T extends { fields: Field[] }>(owner: T): T => ({
    ...owner,
    fields: among(owner.fields, ({ key }) => key === target.field),
  });
  if (target.kind === 'field') return { ...profile, entities: within(profile.entities, target.entity, edit) };
  return { ...profile, fieldGroups: within(profile.fieldGroups ?? [], target.group, edit) };
}

export function findPart(profile: Profile, target: Target): Retirable | undefined {
  let found: Retirable | undefined;
  withPart(profile, target, (part) => (found = part));
  return found;
}

export function setActive<T extends Retirable>(part: T, active: boolean): T {
  const { active: _old, ...rest } = part;
  return (active ? rest : { ...rest, active }) as T;
}

/** The fields, entity by entity, in which a target's values are stored. */
export function fieldsHolding(source: Profile, target: Target): { entity: Entity; field: Field }[] {
  const inGroup = (group: string, entity: string, key: string): boolean =>
    Boolean(source.entities.find((each) => each.key === entity)?.groups?.some((each) => each.group === group)) &&
    Boolean(source.fieldGroups?.find((each) => each.key === group)?.fields.some((each) => each.key === key));
  const holds = (entity: string, field: Field): boolean => {
    if (target.kind === 'entity') return entity === target.entity;
    if (target.kind === 'field') return entity === target.entity && field.key === target.field;
    if (target.kind === 'groupField') return field.key === target.field && inGroup(target.group, entity, field.key);
    if (target.kind === 'attachment') return entity === target.entity && inGroup(target.group, entity, field.key);
    return (
      (field.type === 'choice' || field.type === 'multi_choice' || field.type === 'documents') &&
      field.lookup === target.lookup
    );
  };
  // A tenure attribute is defined in one entity, and its values are stored in the relationships.
  const holdsAttribute = (entity: Entity, field: Field): boolean => {
    const [role, owner = '', key = ''] = roleOf(entity, field.key);
    return role === 'attribute' && target.kind !== 'entity' && holds(owner, { ...field, key });
  };
  return inlineGroups(source).entities.flatMap((entity) =>
    entity.fields.flatMap((field) =>
      holds(entity.key, field) || holdsAttribute(entity, field) ? [{ entity, field }] : [],
    ),
  );
}
