import type { Field } from '../fields/catalogue';
import { asStored, type Json, sameJson } from '../json';
import { inlineGroups } from '../profile/groups';
import { freeKey, proposeKey } from '../profile/names';
import { type Entity, isActive, type Profile } from '../profile/profile';
import type { TenureRole } from '../profile/tenure';
import { fieldsFor, relationshipOf, roleOf } from './roles';
import { type Naming, type Wanted, wantedFields } from './wanted-fields';

const keysOf = (items: { key: string }[]): string[] => items.map(({ key }) => key);

/**
 * The profile with the entity that its tenure settings call for. What they no longer call for is retired, and a
 * field keeps its key for good. A profile that is in step comes back as the same object.
 */
export function withRelationship(profile: Profile): Profile {
  const wanted = wantedFields(profile);
  const old = relationshipOf(profile);
  const replacing = (next: Entity): Profile => {
    if (!old) return { ...profile, entities: [...profile.entities, next] };
    if (sameJson(asStored<object>(old) as Json, next as Json)) return profile;
    return { ...profile, entities: profile.entities.map((each) => (each === old ? next : each)) };
  };
  if (wanted.length === 0) return old ? replacing({ ...old, active: false }) : profile;
  const entity = old ?? {
    key: freeKey('social_tenure_relationship', keysOf(profile.entities)),
    label: 'Tenure relationship',
    description: 'Who holds which spatial unit, by what right, and when.',
    icon: 'document',
    fields: [],
  };
  const taken = keysOf(relationshipOf(inlineGroups(profile))?.fields ?? []);
  return replacing(asStored(withHeadings(entity, withFields(entity, wanted, taken))));
}

function withFields(entity: Entity, wanted: Wanted[], taken: string[]): Entity {
  const keys = new Map(
    Object.entries(entity.tenureRoles ?? {})
      .filter(([key, role]) => keysOf(entity.fields).includes(key) || wanted.some((each) => each.role === role))
      .map(([key, role]) => [role, key]),
  );
  // Attributes go last, so that they never take the key of a field that every relationship has.
  for (const { role, stem, starts } of wanted.toSorted((a, b) => Number(!a.starts) - Number(!b.starts))) {
    const others = [...taken, ...keys.values()];
    if (!keys.has(role)) keys.set(role, starts ? proposeKey(stem, others) : freeKey(stem, others));
  }
  const naming: Naming = {
    entity: entity.key,
    keyOf: (role) => keys.get(role) ?? '',
    isAlone: (kind) => [...keys.keys()].filter((role) => role.startsWith(`${kind}:`)).length === 1,
  };
  const fields = entity.fields.map((field) => (roleOf(entity, field.key)[0] ? { ...field, active: false } : field));
  let place = -1;
  for (const { role, starts, decided } of wanted) {
    const key = naming.keyOf(role);
    const found = fields.findIndex((field) => field.key === key);
    const field = { ...(starts && (fields[found] ?? starts)), ...decided(naming), key, active: undefined } as Field;
    place = found < 0 ? place + 1 : found;
    fields.splice(place, found < 0 ? 0 : 1, field);
  }
  const tenureRoles = Object.fromEntries([...keys].map(([role, key]) => [key, role]));
  return { ...entity, active: undefined, fields, tenureRoles };
}

function headingsOf(entity: Entity): { title: string; columns: string[] } {
  const keys = (...roles: TenureRole[]): string[] => keysOf(fieldsFor(entity, ...roles).filter(isActive));
  const name = (role: TenureRole): string =>
    keys(role)
      .map((key) => `\${${key}}`)
      .join('');
  return {
    title: `${name('party')} – ${name('unit')}`,
    columns: keys('party', 'unit', 'type', 'share', 'start', 'end'),
  };
}

/** The title and the columns follow the settings, until an administrator gives others. */
function withHeadings(before: Entity, after: Entity): Entity {
  const [was, now] = [headingsOf(before), headingsOf(after)];
  const { title = was.title, columns = was.columns } = before;
  return {
    ...after,
    title: title === was.title ? now.title : title,
    columns: sameSet(columns, was.columns) && !sameSet(columns, now.columns) ? now.columns : columns,
  };
}

const sameSet = (a: string[], b: string[]): boolean => sameJson(a.toSorted(), b.toSorted());

/** A file can give a role another key than the one that its values are stored under here. The stored key wins. */
export function withStoredRoles(stored: Profile, incoming: Profile): Profile {
  const [old, now] = [relationshipOf(stored), relationshipOf(incoming)];
  if (!old || !now) return incoming;
  const known = Object.entries(old.tenureRoles ?? {});
  const agreeing = Object.entries(now.tenureRoles ?? {}).filter(([key, role]) =>
    keysOf(old.fields).includes(key)
      ? known.some((each) => sameJson(each, [key, role]))
      : !known.some(([, each]) => each === role),
  );
  const fields = now.fields.filter(({ key }) => !roleOf(now, key)[0] || agreeing.some(([each]) => each === key));
  const aligned = asStored({
    ...now,
    key: old.key,
    fields,
    tenureRoles: Object.fromEntries([...known, ...agreeing]),
    ...(fields.length < now.fields.length && { title: undefined, columns: undefined }),
  });
  return { ...incoming, entities: incoming.entities.map((each) => (each === now ? aligned : each)) };
}

/** For a draft: what was never published holds no value, so it need not be kept as retired. */
export function withDraftRelationship(draft: Profile, published: Profile): Profile {
  const next = withRelationship(draft);
  const [entity, stored] = [relationshipOf(next), relationshipOf(published)];
  if (!entity) return next;
  if (!stored && !isActive(entity)) return { ...next, entities: next.entities.filter((each) => each !== entity) };
  const fields = entity.fields.filter(
    (field) => isActive(field) || !roleOf(entity, field.key)[0] || keysOf(stored?.fields ?? []).includes(field.key),
  );
  if (fields.length === entity.fields.length) return next;
  return withRelationship({
    ...next,
    entities: next.entities.map((each) => (each === entity ? { ...entity, fields } : each)),
  });
}
