import { takenFieldKeys } from '../../src-shared/design/edits';
import type { Target } from '../../src-shared/design/target';
import { FieldstoneError } from '../../src-shared/errors';
import { isJsonObject, type Values } from '../../src-shared/json';
import type { ShelfName } from '../../src-shared/operations/definitions';
import { findNamed, type Named } from '../../src-shared/profile/names';
import type { Profile } from '../../src-shared/profile/profile';
import { roleOf } from '../../src-shared/tenure/roles';
import { quoted } from '../../src-shared/text/wording';

/** One list of like parts, in whichever version of a profile it is given. Parts are plain data until they are checked. */
export interface Shelf {
  kind: ShelfName['kind'];
  noun: string;
  /** The setting that names a part for good. */
  id: 'key' | 'code' | 'group';
  /** The setting that holds a part's own parts. */
  inner?: 'fields' | 'options';
  parts(profile: Profile): Values[];
  holding(profile: Profile, parts: Values[]): Profile;
  /** The names that a new part cannot take. */
  taken(profile: Profile): string[];
  /** Where a part's values are. */
  targets(profile: Profile, part: Values): Target[];
  /** Why a part, or with none the whole shelf, is not the caller's to change. */
  lock?(part?: Values): string | undefined;
  /** The tenure settings decide what the part holds, and whether it is in use. */
  followsTenure?(part: Values): boolean;
}

const BY_EXTENSION = 'An extension declares these fields, so they are changed in its code.';

export const partsIn = (list: unknown): Values[] => (Array.isArray(list) ? list.filter(isJsonObject) : []);

export function named<T extends Named>(items: T[], name: string, noun: string): T {
  const found = findNamed(items, name);
  if (!found) throw new FieldstoneError('not_found', `This profile has no ${noun} ${quoted(name)}.`);
  return found;
}

type List = 'entities' | 'fieldGroups' | 'lookups';
type Place = Pick<Shelf, 'id' | 'parts' | 'holding' | 'taken'>;

function placeOf(id: Shelf['id'], parts: Shelf['parts'], holding: Shelf['holding']): Place {
  return { id, parts, holding, taken: (profile) => parts(profile).map((part) => String(part[id])) };
}

const atTop = (list: List): Place =>
  placeOf(
    'key',
    (profile) => partsIn(profile[list]),
    (profile, parts) => ({ ...profile, [list]: parts }),
  );

const within = (list: List, owner: string, setting: string, id: Shelf['id']): Place =>
  placeOf(
    id,
    (profile) => partsIn(partsIn(profile[list]).find(({ key }) => key === owner)?.[setting]),
    (profile, parts) => ({
      ...profile,
      [list]: partsIn(profile[list]).map((each) => (each.key === owner ? { ...each, [setting]: parts } : each)),
    }),
  );

const entitiesWith = ({ entities }: Profile, group: unknown): string[] =>
  entities.flatMap(({ key, groups }) => (groups?.some((each) => each.group === group) ? key : []));

export function shelfOf(source: Profile, name: ShelfName): Shelf {
  const { kind } = name;
  if (kind === 'group') {
    return {
      ...atTop('fieldGroups'),
      kind,
      noun: 'group',
      inner: 'fields',
      targets: (profile, { key }) =>
        entitiesWith(profile, key).map((entity) => ({ kind: 'attachment', entity, group: String(key) })),
      lock: (part) => (part?.extension ? BY_EXTENSION : undefined),
    };
  }
  if (kind === 'lookup') {
    return {
      ...atTop('lookups'),
      kind,
      noun: 'lookup',
      inner: 'options',
      targets: (_profile, { key, options }) =>
        partsIn(options).map(({ code }) => ({ kind: 'option', lookup: String(key), code: String(code) })),
    };
  }
  if (kind === 'option') {
    const { key: lookup } = named(source.lookups, name.lookup, 'lookup');
    return {
      ...within('lookups', lookup, 'options', 'code'),
      kind,
      noun: 'option',
      targets: (_profile, { code }) => [{ kind, lookup, code: String(code) }],
    };
  }
  if (kind === 'groupField') {
    const { key: group, extension } = named(source.fieldGroups ?? [], name.group, 'group');
    const place = within('fieldGroups', group, 'fields', 'key');
    return {
      ...place,
      kind,
      noun: 'field',
      taken: (profile) => [...place.taken(profile), ...takenFieldKeys(profile, entitiesWith(profile, group))],
      targets: (_profile, { key }) => [{ kind, group, field: String(key) }],
      lock: () => extension && BY_EXTENSION,
    };
  }
  const owner = named(source.entities, name.entity, 'entity');
  const entity = owner.key;
  if (kind === 'attachment') {
    return {
      ...within('entities', entity, 'groups', 'group'),
      kind,
      noun: 'attached group',
      targets: (_profile, { group }) => [{ kind, entity, group: String(group) }],
      lock: (part) => source.fieldGroups?.find(({ key }) => key === part?.group)?.extension && BY_EXTENSION,
    };
  }
  return {
    ...within('entities', entity, 'fields', 'key'),
    kind,
    noun: 'field',
    taken: (profile) => takenFieldKeys(profile, [entity]),
    targets: (_profile, { key }) => [{ kind, entity, field: String(key) }],
    followsTenure: ({ key }) => roleOf(owner, String(key)).length > 0,
  };
}

/** By its key or code exactly, since a label could name another part tomorrow. */
export function partOn(shelf: Shelf, profile: Profile, id: string): Values {
  const part = shelf.parts(profile).find((each) => each[shelf.id] === id.normalize('NFC') || each[shelf.id] === id);
  if (!part) throw new FieldstoneError('not_found', `There is no ${shelf.noun} ${quoted(id)} here.`);
  return part;
}

/** A lookup has no state of its own: it is retired when all its options are. */
export function isInUse({ kind }: Shelf, part: Values): boolean {
  if (kind !== 'lookup') return part.active !== false;
  const options = partsIn(part.options);
  return options.length === 0 || options.some(({ active }) => active !== false);
}

export const shown = (shelf: Shelf, part: Values): Values => ({ ...part, active: isInUse(shelf, part) });
