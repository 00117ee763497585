import { type Field, fieldSchema, type TypeName } from '../fields/catalogue';
import { inlineGroups } from '../profile/groups';
import { type Label, labelIn } from '../profile/label';
import { proposeKey } from '../profile/names';
import type { Entity, Profile } from '../profile/profile';

/** What a type needs before its field can be previewed. */
const STARTERS: Partial<Record<TypeName, object>> = {
  code: { parts: [{ kind: 'serial' }] },
  geometry: { shape: 'polygon', srid: 4326 },
};

export function replaced<T extends { key: string }>(items: T[], item: T): T[] {
  return items.map((each) => (each.key === item.key ? item : each));
}

export const keysOf = (items: { key: string }[] = []): string[] => items.map(({ key }) => key);

/** A label with its text in one language set. A plain text counts as the profile's first language. */
export function withText(
  label: Label | undefined,
  language: string,
  text: string,
  languages: string[],
): Label | undefined {
  const first = languages[0] ?? language;
  const texts = Object.entries({
    ...(typeof label === 'string' ? { [first]: label } : label),
    [language]: text,
  }).filter(([, each]) => each !== '');
  const [only, ...others] = texts;
  if (!only) return undefined;
  return others.length === 0 && only[0] === first ? only[1] : Object.fromEntries(texts);
}

/** The text in exactly this language, with no fallback. */
export function textIn(label: Label | undefined, language: string, languages: string[]): string {
  if (typeof label === 'object') return label[language] ?? '';
  return language === (languages[0] ?? language) ? (label ?? '') : '';
}

/** The field as another type, with the settings that both types have. */
export function retyped(field: Field, type: TypeName): Field {
  const shape: Record<string, { safeParse(value: unknown): { success: boolean } }> =
    fieldSchema.options.find((option) => option.shape.type.value === type)?.shape ?? {};
  const kept = Object.entries(field).filter(
    ([name, value]) => name !== 'default' && shape[name]?.safeParse(value).success,
  );
  return { ...STARTERS[type], ...Object.fromEntries(kept), key: field.key, label: field.label, type } as Field;
}

export function newField(key: string, label: string, type: TypeName): Field {
  return retyped({ key, label, type: 'text' }, type);
}

/** The keys that a new field of these entities, or of a group that they have, cannot take. Retired ones count. */
export function takenFieldKeys(profile: Profile, entities: string[]): string[] {
  return inlineGroups(profile).entities.flatMap((entity) =>
    entities.includes(entity.key) ? keysOf(entity.fields) : [],
  );
}

function copyLabel(label: Label): Label {
  return typeof label === 'string'
    ? `${label} copy`
    : Object.fromEntries(Object.entries(label).map(([language, text]) => [language, `${text} copy`]));
}

/** A copy of an entity, and of the entities embedded in it, since each can be embedded only once. The first is the one asked for. */
export function copyEntity(profile: Profile, entity: Entity, taken = keysOf(profile.entities)): [Entity, ...Entity[]] {
  const label = copyLabel(entity.label);
  const key = proposeKey(labelIn(label, 'en'), taken);
  taken.push(key);
  const copies = entity.fields.map((field) => copyRows(profile, field, taken));
  return [
    { ...entity, key, label, fields: copies.map(({ field }) => field) },
    ...copies.flatMap(({ entities }) => entities),
  ];
}

function copyRows(profile: Profile, field: Field, taken: string[]): { field: Field; entities: Entity[] } {
  const rows =
    field.type === 'children' && field.active !== false && profile.entities.find(({ key }) => key === field.entity);
  // A draft can embed an entity in itself, which must not be copied for ever.
  if (!rows || taken.length > profile.entities.length * 2) return { field, entities: [] };
  const entities = copyEntity(profile, rows, taken);
  return { field: { ...field, entity: entities[0].key }, entities };
}

export function copyField(profile: Profile, field: Field, takenKeys: string[]): { field: Field; entities: Entity[] } {
  const label = copyLabel(field.label);
  return copyRows(
    profile,
    { ...field, key: proposeKey(labelIn(label, 'en'), takenKeys), label },
    keysOf(profile.entities),
  );
}
