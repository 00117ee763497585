import { z } from 'zod';
import { type Field, FIELD_TYPES, fieldSchema } from '../../src-shared/fields/catalogue';
import { asStored, type Values } from '../../src-shared/json';
import type { Page } from '../../src-shared/operations/data';
import type { FieldTypeSummary } from '../../src-shared/operations/definitions';
import type { InputOf } from '../../src-shared/operations/table';
import { type Label, labelIn, textsOf } from '../../src-shared/profile/label';
import { holderOf, isActive, type Profile } from '../../src-shared/profile/profile';
import { fold, naturalKey } from '../../src-shared/text/fold';
import { refuseParameter, suffixesFor } from '../data/conditions';
import type { StoredProfile } from '../profiles/profile-store';
import { type Shelf, shown } from './shelves';

export function fieldTypes(): FieldTypeSummary[] {
  return fieldSchema.options.map((schema) => {
    const type = schema.shape.type.value;
    return {
      type,
      name: FIELD_TYPES[type].name,
      filters: suffixesFor({ key: type, label: type, type } as Field),
      schema: z.toJSONSchema(schema, { io: 'input' }),
    };
  });
}

/** The entities as their forms have them: each with the fields of its groups among its own. */
export function entitiesOf({ profile }: StoredProfile): Values[] {
  return profile.entities.map(
    (entity) =>
      asStored<object>({
        ...entity,
        active: isActive(entity),
        holder: holderOf(profile, entity.key)?.entity.key,
      }) as Values,
  );
}

type Query = Omit<InputOf<'definitions.list'>, 'profile' | 'shelf'>;

/** In the profile's own order, unless asked otherwise. */
export function pageOfParts(shelf: Shelf, profile: Profile, query: Query, language: string): Page<Values> {
  const { search = '', sort = '', active, type, offset, limit } = query;
  const idOf = (part: Values): string => String(part[shelf.id]);
  const labelOf = (part: Values): Label => (part.label ?? idOf(part)) as Label;
  const orders = new Map<string, (part: Values) => string>([
    ['position', () => ''],
    [shelf.id, idOf],
    ['label', (part) => labelIn(labelOf(part), language)],
    ['type', (part) => String(part.type ?? '')],
  ]);
  const by = sort.replace(/^-/, '') || 'position';
  const textOf = orders.get(by) ?? refuseParameter('sort', `Choose from: ${[...orders.keys()].join(', ')}.`);
  const words = fold(search).split(/\s+/);
  const found = shelf
    .parts(profile)
    .map((part) => shown(shelf, part))
    .filter((part) => (active ?? part.active) === part.active && (type ?? part.type) === part.type)
    .filter((part) => words.every((word) => fold([idOf(part), ...textsOf(labelOf(part))].join(' ')).includes(word)))
    .map((part) => ({ part, rank: naturalKey(textOf(part)) }))
    .toSorted((a, b) => Number(a.rank > b.rank) - Number(a.rank < b.rank))
    .map(({ part }) => part);
  if (sort.startsWith('-')) found.reverse();
  return { items: found.slice(offset, offset + limit), total: found.length, offset, limit };
}
