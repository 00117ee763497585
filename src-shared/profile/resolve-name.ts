import type { Field } from '../fields/catalogue';
import { type Entity, holderOf, type Profile } from './profile';

/** Where a name in an expression leads. */
export interface Resolved {
  entity: Entity;
  field: Field;
  /** How many records out to go from the expression's own. */
  up: number;
  /** The children fields to go down through from there. */
  down: string[];
}

function findBelow(profile: Profile, entity: Entity, name: string): Omit<Resolved, 'up'> | undefined {
  for (const holder of entity.fields) {
    const child =
      holder.type === 'children' &&
      holder.active !== false &&
      profile.entities.find(({ key }) => key === holder.entity);
    if (!child) continue;
    const field = child.fields.find(({ key }) => key === name);
    const found = field ? { entity: child, field, down: [] } : findBelow(profile, child, name);
    if (found) return { ...found, down: [holder.key, ...found.down] };
  }
  return undefined;
}

/** The nearest field of that name: in the record itself or its rows, and then likewise in each record around it. */
export function resolveName(profile: Profile, from: Entity, name: string): Resolved | undefined {
  let entity: Entity | undefined = from;
  for (let up = 0; entity; up += 1) {
    const field = entity.fields.find(({ key }) => key === name);
    const found = field ? { entity, field, down: [] } : findBelow(profile, entity, name);
    if (found) return { ...found, up };
    entity = holderOf(profile, entity.key)?.entity;
  }
  return undefined;
}
