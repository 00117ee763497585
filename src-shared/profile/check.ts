import { type Field, typeOf } from '../fields/catalogue';
import { type FieldContext, type Reference, Unreadable } from '../fields/field-type';
import { readValue } from '../fields/values';
import { quoted } from '../text/wording';
import type { AdminUnit } from './admin-units';
import { checkExpressions } from './check-expressions';
import { checkStructure } from './check-structure';
import { fieldContext } from './context';
import type { Path, ProfileIssue } from './issue';
import { comparableName } from './names';
import type { Entity, Profile } from './profile';
import { fieldsInPattern } from './title';

/** What a schema cannot see: repeated keys, names that lead nowhere, and settings that contradict each other. */
export function checkProfile(profile: Profile): ProfileIssue[] {
  // Each stage relies on those before it.
  for (const stage of [checkNames, checkStructure, checkExpressions]) {
    const issues = [...stage(profile)];
    if (issues.length > 0) return issues;
  }
  return [];
}

/** For the profile as written. The groups' fields are checked in the entities that they are attached to. */
export function* checkGroups({ fieldGroups = [], entities }: Profile): Generator<ProfileIssue> {
  yield* repeats(fieldGroups, ['fieldGroups'], 'key', ({ key }) => key);
  for (const [index, { fields, groups = [] }] of entities.entries()) {
    const taken = fields.map(({ key }) => key);
    for (const [position, { group }] of groups.entries()) {
      const path = ['entities', index, 'groups', position];
      const keys = fieldGroups.find(({ key }) => key === group)?.fields.map(({ key }) => key);
      if (!keys) yield { path, message: `There is no field group ${quoted(group)}` };
      for (const key of keys?.filter((each) => taken.includes(each)) ?? [])
        yield {
          path,
          message: `This group and the entity both have a field with the key ${quoted(key)}. Remove the group, or remove an unpublished one of the two and add it again`,
        };
      taken.push(...(keys ?? []));
    }
  }
}

function* checkUnits(units: AdminUnit[], path: Path): Generator<ProfileIssue> {
  yield* repeats(units, path, 'code', (unit) => unit.code);
  for (const [index, unit] of units.entries()) yield* checkUnits(unit.units ?? [], [...path, index, 'units']);
}

function* checkNames(profile: Profile): Generator<ProfileIssue> {
  yield* checkUnits(profile.adminUnits?.units ?? [], ['adminUnits', 'units']);
  const context = fieldContext(profile, 'en');
  yield* repeats(profile.entities, ['entities'], 'key', (entity) => comparableName(entity.key));
  yield* repeats(profile.lookups, ['lookups'], 'key', (lookup) => lookup.key);
  for (const [index, lookup] of profile.lookups.entries()) {
    yield* repeats(lookup.options, ['lookups', index, 'options'], 'code', (option) => option.code);
  }
  for (const [index, entity] of profile.entities.entries()) {
    const path = ['entities', index];
    yield* repeats(entity.fields, [...path, 'fields'], 'key', (field) => field.key);
    yield* repeats(entity.sections ?? [], [...path, 'sections'], 'key', (section) => section.key);
    const named = {
      title: fieldsInPattern(entity.title ?? ''),
      columns: entity.columns,
      subtypeField: [entity.subtypeField ?? []].flat(),
    };
    const references = Object.entries(named).flatMap(([setting, keys = []]) =>
      keys.map((key): Reference => ({ setting, kind: 'field', key })),
    );
    yield* missing(profile, entity, path, references);
    for (const [position, field] of entity.fields.entries()) {
      yield* checkField(profile, entity, field, [...path, 'fields', position], context);
    }
  }
}

function* repeats<T>(items: T[], path: Path, setting: string, nameOf: (item: T) => string): Generator<ProfileIssue> {
  const seen = new Set<string>();
  for (const [index, item] of items.entries()) {
    const name = nameOf(item);
    if (seen.has(name)) yield { path: [...path, index, setting], message: `${quoted(name)} is used twice` };
    seen.add(name);
  }
}

function* checkField(
  profile: Profile,
  entity: Entity,
  field: Field,
  path: Path,
  context: FieldContext,
): Generator<ProfileIssue> {
  const type = typeOf(field);
  const issues = [
    ...missing(profile, entity, path, type.references?.(field) ?? []),
    ...Object.entries(type.checkSettings?.(field) ?? {}).map(([setting, message]) => ({
      path: [...path, setting],
      message,
    })),
  ];
  yield* issues;
  if (issues.length > 0) return;
  const value = readValue(field.default ?? null, field, context);
  if (value === null) return;
  const problem = value instanceof Unreadable ? value.message : type.validate?.(value, field, context, null);
  if (problem) yield { path: [...path, 'default'], message: `The default does not fit. ${problem}` };
}

function* missing(profile: Profile, own: Entity, path: Path, references: Reference[]): Generator<ProfileIssue> {
  for (const { setting, kind, key, entity } of references) {
    const owner = entity === undefined ? own : profile.entities.find((each) => each.key === entity);
    const candidates = { lookup: profile.lookups, entity: profile.entities, field: owner?.fields }[kind];
    if (candidates && !candidates.some((each) => each.key === key)) {
      yield { path: [...path, setting], message: `There is no ${kind} ${quoted(key)}` };
    }
  }
}
