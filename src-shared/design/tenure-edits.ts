import { freeKey, proposeKey } from '../profile/names';
import { type Entity, holderOf, isActive, type Profile } from '../profile/profile';
import type { Tenure } from '../profile/tenure';
import { keysOf } from './edits';
import { setActive } from './parts';

const STARTING_TYPES = [
  { code: 'OWN', label: 'Ownership' },
  { code: 'LEA', label: 'Leasehold' },
  { code: 'CUS', label: 'Customary right' },
];

/** The entities that the settings can name: those with records of their own, but for the relationship. */
export function tenureCandidates(profile: Profile): Entity[] {
  return profile.entities.filter((entity) => isActive(entity) && !entity.tenureRoles && !holderOf(profile, entity.key));
}

/** Earlier settings come back. New ones start with what has a shape as the units, and with people as the parties. */
export function withTenureOn(draft: Profile): Profile {
  if (draft.tenure) return { ...draft, tenure: setActive(draft.tenure, true) };
  const candidates = tenureCandidates(draft);
  const units = candidates.filter(({ fields }) => fields.some(({ type }) => type === 'geometry'));
  const parties = candidates.filter((each) => !units.includes(each) && ['person', 'people'].includes(each.icon ?? ''));
  const known = draft.lookups.find(({ key }) => /tenure_type/i.test(key));
  const lookup = known ?? {
    key: freeKey('tenure_type', keysOf(draft.lookups)),
    label: 'Tenure type',
    options: STARTING_TYPES,
  };
  return {
    ...draft,
    lookups: known ? draft.lookups : [...draft.lookups, lookup],
    tenure: { parties: keysOf(parties), spatialUnits: units.map(({ key }) => ({ entity: key })), lookup: lookup.key },
  };
}

/** Published settings are kept. Others go without a trace, with the list that they began with if it is untouched. */
export function withTenureOff(draft: Profile, published: Profile): Profile {
  const { tenure, ...rest } = draft;
  if (published.tenure) return { ...rest, tenure: setActive(tenure ?? published.tenure, false) };
  const isUsed = (key: string): boolean =>
    [...draft.entities.filter(({ tenureRoles }) => !tenureRoles), ...(draft.fieldGroups ?? [])].some(({ fields }) =>
      fields.some((field) => 'lookup' in field && field.lookup === key),
    );
  return { ...rest, lookups: rest.lookups.filter(({ key, options }) => options !== STARTING_TYPES || isUsed(key)) };
}

/** The lists of tenure types that some unit has. */
export function listsInUse({ lookup, spatialUnits }: Tenure): string[] {
  return [...new Set(spatialUnits.length > 0 ? spatialUnits.map((unit) => unit.lookup ?? lookup) : [lookup])];
}

export function withAttributes(tenure: Tenure, lookup: string, entity: string | undefined): Tenure {
  const others = (tenure.attributes ?? []).filter((each) => each.lookup !== lookup);
  const attributes = entity === undefined ? others : [...others, { lookup, entity }];
  return { ...tenure, attributes: attributes.length > 0 ? attributes : undefined };
}

/** An entity that only defines fields, and so has no list of its own. */
export function newAttributeEntity(profile: Profile, listName: string): Entity {
  const label = `${listName} attributes`;
  return { key: proposeKey(label, keysOf(profile.entities)), label, listed: false, fields: [] };
}
