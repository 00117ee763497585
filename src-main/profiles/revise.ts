import type { AdminUnit, AdminUnits } from '../../src-shared/profile/admin-units';
import type { Entity, FieldGroup, Profile } from '../../src-shared/profile/profile';
import { withRelationship, withStoredRoles } from '../../src-shared/tenure/relationship';

interface Item {
  active?: boolean;
}

const byKey = (item: { key: string }): string => item.key;
const byCode = (item: { code: string }): string => item.code;

/** `next`, followed by what only `stored` has. */
function keeping<T>(stored: T[], next: T[], id: (item: T) => string, revise: (old: T, now: T | undefined) => T): T[] {
  const old = new Map(stored.map((item) => [id(item), item]));
  const revised = next.map((item) => {
    const before = old.get(id(item));
    old.delete(id(item));
    return before ? revise(before, item) : item;
  });
  return [...revised, ...[...old.values()].map((item) => revise(item, undefined))];
}

const retiring = <T extends Item>(old: T, now: T | undefined): T => now ?? { ...old, active: false };

function keepingUnits(stored: AdminUnit[], next: AdminUnit[]): AdminUnit[] {
  return keeping(stored, next, byCode, (old, now) =>
    now && old.units ? { ...now, units: keepingUnits(old.units, now.units ?? []) } : retiring(old, now),
  );
}

/** A file with no units at all, as any from STDM, has nothing to say about them. */
function reviseUnits(stored: AdminUnits, next: AdminUnits | undefined): AdminUnits {
  return next ? { ...next, units: keepingUnits(stored.units, next.units) } : stored;
}

function reviseGroup(old: FieldGroup, now: FieldGroup | undefined): FieldGroup {
  return now ? { ...now, fields: keeping(old.fields, now.fields, byKey, retiring) } : retiring(old, now);
}

/** A field may move between an entity and one of its groups, and then keeps its values. */
function reviseEntity(old: Entity, now: Entity | undefined, incoming: Profile): Entity {
  if (!now) return retiring(old, now);
  const grouped = new Set(
    incoming.fieldGroups?.flatMap(({ key, fields }) =>
      now.groups?.some(({ group }) => group === key) ? fields.map(byKey) : [],
    ),
  );
  const fields = keeping(
    old.fields.filter(({ key }) => !grouped.has(key)),
    now.fields,
    byKey,
    retiring,
  );
  const groups = keeping(old.groups ?? [], now.groups ?? [], ({ group }) => group, retiring);
  return { ...now, fields, ...(groups.length > 0 && { groups }) };
}

/** The next version of a stored profile. What `given` lacks is retired, so that stored values keep their meaning. */
export function reviseProfile(stored: Profile, given: Profile): Profile {
  const incoming = withStoredRoles(stored, given);
  return withRelationship({
    ...incoming,
    key: stored.key,
    ...(stored.tenure && { tenure: retiring(stored.tenure, incoming.tenure) }),
    ...(stored.adminUnits && { adminUnits: reviseUnits(stored.adminUnits, incoming.adminUnits) }),
    entities: keeping(stored.entities, incoming.entities, byKey, (old, now) => reviseEntity(old, now, incoming)),
    ...(stored.fieldGroups && {
      fieldGroups: keeping(stored.fieldGroups, incoming.fieldGroups ?? [], byKey, reviseGroup),
    }),
    lookups: keeping(stored.lookups, incoming.lookups, byKey, (old, now) =>
      now ? { ...now, options: keeping(old.options, now.options, byCode, retiring) } : old,
    ),
  });
}
