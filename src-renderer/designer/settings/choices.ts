import { type Field, typeOf } from '../../../src-shared/fields/catalogue';
import { inlineGroups } from '../../../src-shared/profile/groups';
import { type Label, labelIn } from '../../../src-shared/profile/label';
import { activeFields, type Entity, holderOf, isActive, type Profile } from '../../../src-shared/profile/profile';

export interface Choice {
  value: string;
  label: string;
}

/** What the settings of one part can name. */
export interface Surroundings {
  /** For a setting that names something, by its path such as `preload.from`. A pair's left side ends in `.key`. */
  choices(path: string): Choice[] | undefined;
  /** The fields that an expression can read. */
  names: Choice[];
}

export function surroundingsOf(
  draft: Profile,
  language: string,
  owner?: Pick<Entity, 'key' | 'fields'>,
  field?: Field,
): Surroundings {
  const profile = inlineGroups(draft);
  const listed = (items: { key: string; label: Label; active?: boolean }[] = []): Choice[] =>
    items.filter(isActive).map(({ key, label }) => ({ value: key, label: labelIn(label, language) || key }));
  const entityNamed = (key: string | undefined): Entity | undefined =>
    profile.entities.find((each) => each.key === key);
  const targetOf = (pointer: Field | undefined): Entity | undefined =>
    entityNamed(pointer && 'entity' in pointer ? pointer.entity : undefined);
  const entity = entityNamed(owner?.key);
  const fields = entity?.fields ?? owner?.fields ?? [];
  const others = fields.filter(({ key }) => key !== field?.key);
  const theirs = targetOf(field)?.fields;
  const preload = field?.type === 'children' ? field.preload : undefined;
  const list = targetOf(fields.find(({ key }) => key === preload?.from));
  const chooser = fields.find(({ key }) => key === entity?.subtypeField);
  const subtypes =
    profile.lookups.find(({ key }) => chooser?.type === 'choice' && key === chooser.lookup)?.options ?? [];

  const byPath: Record<string, () => Choice[]> = {
    section: () => listed(entity?.sections),
    parent: () => listed(entity?.sections),
    subtypes: () => listed(subtypes.map(({ code, label }) => ({ key: code, label }))),
    subtypeField: () => listed(fields.filter(({ type }) => type === 'choice')),
    columns: () => listed(fields),
    parentField: () => listed(others.filter((each) => typeOf(each).choices)),
    display: () => listed(theirs),
    groupBy: () => listed(theirs),
    'filter.field': () => listed(others),
    'filter.target': () => listed(theirs),
    'prefill.key': () => listed(others),
    prefill: () => listed(theirs),
    'preload.from': () => listed(others.filter(({ type }) => type === 'link')),
    'preload.items': () => listed(list?.fields.filter((each) => 'entity' in each)),
    'preload.copy.key': () => listed(theirs),
    'preload.copy': () => listed(targetOf(list?.fields.find(({ key }) => key === preload?.items))?.fields),
    'trigger.fields': () => listed(others),
    'parts.field': () => listed(others),
  };

  const family = new Set<Entity>();
  const join = (member: Entity | undefined): void => {
    if (!member || family.has(member)) return;
    family.add(member);
    for (const each of activeFields(member)) if (each.type === 'children') join(targetOf(each));
    join(holderOf(profile, member.key)?.entity);
  };
  join(entity);
  const names = new Map(
    listed([...fields, ...[...family].flatMap((member) => member.fields)])
      .toReversed()
      .map((choice) => [choice.value, choice]),
  );
  return {
    names: [...names.values()].toReversed(),
    choices(path) {
      if (/(?:^|\.)lookup$/.test(path)) return listed(profile.lookups);
      return /(?:^|\.)entity$/.test(path) ? listed(profile.entities) : byPath[path]?.();
    },
  };
}
