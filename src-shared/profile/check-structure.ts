import { type Field, typeOf } from '../fields/catalogue';
import { quoted } from '../text/wording';
import type { Path, ProfileIssue } from './issue';
import { type Entity, holderOf, isActive, type Profile, sectionsAround } from './profile';

type Finding = [setting: string, message: string];

const fieldIn = (entity: Entity | undefined, key: string | undefined): Field | undefined =>
  entity?.fields.find((field) => field.key === key);
const entityIn = (profile: Profile, key: string): Entity | undefined =>
  profile.entities.find((entity) => entity.key === key);

/** How the parts of a profile fit together: sections, subtypes, cascades, links and child records. */
export function* checkStructure(profile: Profile): Generator<ProfileIssue> {
  for (const [index, entity] of profile.entities.entries()) {
    if (!isActive(entity)) continue;
    const at = (findings: Iterable<Finding>, ...within: Path): ProfileIssue[] =>
      [...findings].map(([setting, message]) => ({ path: ['entities', index, ...within, setting], message }));
    if (entity.subtypeField !== undefined && fieldIn(entity, entity.subtypeField)?.type !== 'choice') {
      yield* at([['subtypeField', 'It must be a field of the type "choice"']]);
    }
    for (const [position, section] of (entity.sections ?? []).entries()) {
      const outermost = sectionsAround(entity, section.key)[0];
      const loose: Finding[] =
        outermost?.parent === undefined
          ? []
          : [['parent', `The section ${quoted(outermost.parent)} is missing, or is inside itself`]];
      yield* at([...loose, ...checkSubtypes(profile, entity, section.subtypes)], 'sections', position);
    }
    for (const [position, field] of entity.fields.entries()) {
      if (isActive(field)) yield* at(checkField(profile, entity, field), 'fields', position);
    }
  }
}

function* checkSubtypes(profile: Profile, entity: Entity, subtypes: string[] = []): Generator<Finding> {
  const chooser = fieldIn(entity, entity.subtypeField);
  const options = profile.lookups.find(({ key }) => chooser?.type === 'choice' && key === chooser.lookup)?.options;
  for (const code of subtypes) {
    if (!options) return yield ['subtypes', 'The entity has no subtypeField'];
    if (!options.some((option) => option.code === code)) yield ['subtypes', `There is no subtype ${quoted(code)}`];
  }
}

function* checkField(profile: Profile, entity: Entity, field: Field): Generator<Finding> {
  yield* checkSubtypes(profile, entity, field.subtypes);
  if (field.section !== undefined && sectionsAround(entity, field.section).length === 0)
    yield ['section', `There is no section ${quoted(field.section)}`];
  if ('parentField' in field && field.parentField !== undefined) {
    const parent = fieldIn(entity, field.parentField);
    const above = parent && typeOf(parent).choices?.lookup(parent);
    const optionsOf = (key: string | undefined): { code: string; parent?: string }[] =>
      profile.lookups.find((lookup) => lookup.key === key)?.options ?? [];
    const codes = new Set(optionsOf(above).map(({ code }) => code));
    const orphan = optionsOf(field.lookup).find((option) => option.parent !== undefined && !codes.has(option.parent));
    if (above === undefined) yield ['parentField', 'It must be a choice field'];
    else if (orphan)
      yield [
        'parentField',
        `The option ${quoted(orphan.code)} has the parent ${quoted(orphan.parent ?? '')}, which is not in ${quoted(above)}`,
      ];
  }
  if (field.type === 'link' && holderOf(profile, field.entity))
    yield ['entity', 'A link cannot point at child records. Link to their parent'];
  if (field.type !== 'children') return;

  if (holderOf(profile, field.entity)?.field !== field)
    yield ['entity', `${quoted(field.entity)} is already embedded in another field`];
  if (!isActive(entityIn(profile, field.entity) ?? {})) yield ['entity', `${quoted(field.entity)} is retired`];
  let outer: Entity | undefined = entity;
  for (let depth = 0; outer && outer.key !== field.entity && depth <= profile.entities.length; depth += 1)
    outer = holderOf(profile, outer.key)?.entity;
  if (outer) yield ['entity', 'An entity cannot be embedded in itself'];
  if (field.preload) yield* checkPreload(profile, entity, field.preload);
}

function* checkPreload(
  profile: Profile,
  entity: Entity,
  { from, items, copy }: { from: string; items: string; copy: Record<string, string> },
): Generator<Finding> {
  const link = fieldIn(entity, from);
  if (link?.type !== 'link') return yield ['preload', `${quoted(from)} is not a link field of this entity`];
  const list = fieldIn(entityIn(profile, link.entity), items);
  if (list?.type !== 'children' && list?.type !== 'link')
    return yield ['preload', `${quoted(link.entity)} has no children or links called ${quoted(items)}`];
  for (const key of Object.values(copy)) {
    if (!fieldIn(entityIn(profile, list.entity), key))
      yield ['preload', `${quoted(list.entity)} has no field ${quoted(key)}`];
  }
}
