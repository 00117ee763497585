import { compileExpression } from '../expressions/compile';
import { type Field, typeOf } from '../fields/catalogue';
import { inlineGroups } from '../profile/groups';
import { type Label, labelIn, textsOf } from '../profile/label';
import { activeFields, type Entity, isActive, type Profile } from '../profile/profile';
import { resolveName } from '../profile/resolve-name';
import { fieldsInPattern } from '../profile/title';
import { fieldsHolding } from './parts';
import type { Target } from './target';

export interface Dependant {
  kind: 'Expression' | 'Code' | 'Relation' | 'Setting' | 'Saved view' | 'Extension' | 'Template';
  place: string;
}

type IsHolder = (entity: string | undefined, key: string) => boolean;

function expressionsOf(field: Field): string[] {
  const { visibleIf, requiredIf, readOnlyIf, compute, defaultFrom, trigger, constraints = [] } = field;
  const filter = 'optionFilter' in field ? field.optionFilter : undefined;
  return [
    visibleIf,
    requiredIf,
    readOnlyIf,
    compute,
    defaultFrom,
    filter,
    'rowCount' in field ? field.rowCount : undefined,
    'optionsFrom' in field ? field.optionsFrom : undefined,
    trigger?.compute,
    ...(trigger?.fields ?? []).map((key) => `\${${key}}`),
    ...constraints.map(({ test }) => test),
  ].flatMap((source) => source ?? []);
}

/** The fields that its label, hint and messages quote. */
function quotedBy({ label, hint, requiredMessage, constraints = [] }: Field): string[] {
  return [label, hint, requiredMessage, ...constraints.map(({ message }) => message)]
    .flatMap((wording) => (wording === undefined ? [] : textsOf(wording)))
    .flatMap(fieldsInPattern);
}

function namesIn(source: string): string[] {
  try {
    const { references, rowFields } = compileExpression(source);
    return [...references, ...rowFields].map(({ name }) => name);
  } catch {
    // A draft can hold an expression that is half typed.
    return fieldsInPattern(source);
  }
}

/** What in a profile would be affected if the target were removed. */
export function dependantsIn(source: Profile, target: Target, language: string): Dependant[] {
  const profile = inlineGroups(source);
  const holders = fieldsHolding(source, target);
  const isHolder = (entity: string | undefined, key: string): boolean =>
    holders.some((each) => each.entity.key === entity && each.field.key === key);
  const code = target.kind === 'option' ? target.code : undefined;
  const found: Dependant[] = [];

  const reads = (entity: Entity, expression: string): boolean =>
    (code === undefined || [`'${code}'`, `"${code}"`].some((quoted) => expression.includes(quoted))) &&
    namesIn(expression).some((name) => isHolder(resolveName(profile, entity, name)?.entity.key, name));
  const hasSubtype = (entity: Entity, subtypes: string[] = []): boolean =>
    isHolder(entity.key, entity.subtypeField ?? '') && subtypes.some((each) => code === undefined || each === code);

  for (const entity of profile.entities.filter(
    (each) => isActive(each) && !(target.kind === 'entity' && each.key === target.entity),
  )) {
    const add = (kind: Dependant['kind'], holds: boolean, label: Label): void => {
      if (holds) found.push({ kind, place: `${labelIn(entity.label, language)} › ${labelIn(label, language)}` });
    };
    const names = (keys: string[] = []): boolean => code === undefined && keys.some((key) => isHolder(entity.key, key));
    add('Setting', names(fieldsInPattern(entity.title ?? '')), 'the title of a record');
    add('Setting', names(entity.columns), 'the list’s columns');
    for (const section of entity.sections ?? []) {
      add('Expression', section.visibleIf !== undefined && reads(entity, section.visibleIf), section.label);
      add('Setting', hasSubtype(entity, section.subtypes), section.label);
    }
    for (const field of activeFields(entity)) {
      const isOwn = isHolder(entity.key, field.key);
      if (isOwn && code === undefined) continue;
      const references = (typeOf(field).references?.(field) ?? []).some((reference) => {
        if (reference.kind === 'entity') return target.kind === 'entity' && reference.key === target.entity;
        return (
          reference.kind === 'field' && code === undefined && isHolder(reference.entity ?? entity.key, reference.key)
        );
      });
      add(
        'Expression',
        [...expressionsOf(field), ...quotedBy(field).map((key) => `\${${key}}`)].some((each) => reads(entity, each)),
        field.label,
      );
      add(
        field.type === 'code' ? 'Code' : 'Relation',
        references ||
          (code === undefined && preloads(profile, entity, field, isHolder)) ||
          cascades(profile, entity, field, isHolder, code),
        field.label,
      );
      add(
        'Setting',
        hasSubtype(entity, field.subtypes) || (isOwn && [field.default].flat().includes(code)),
        field.label,
      );
    }
  }
  const tenure = profile.tenure;
  const inTenure = [
    ...(tenure?.parties ?? []),
    ...[...(tenure?.spatialUnits ?? []), ...(tenure?.attributes ?? [])].map(({ entity }) => entity),
  ];
  if (target.kind === 'entity' && inTenure.includes(target.entity))
    found.push({ kind: 'Relation', place: 'The tenure settings' });
  return found;
}

/** The field's rows are preloaded through, or from, a field that is going. */
function preloads(within: Profile, entity: Entity, field: Field, holds: IsHolder): boolean {
  if (field.type !== 'children' || !field.preload) return false;
  const { from, items, copy } = field.preload;
  const targetOf = (owner: string | undefined, key: string): string | undefined => {
    const pointer = within.entities.find((each) => each.key === owner)?.fields.find((each) => each.key === key);
    return pointer && 'entity' in pointer ? pointer.entity : undefined;
  };
  const list = targetOf(entity.key, from);
  return (
    holds(entity.key, from) ||
    holds(list, items) ||
    Object.values(copy).some((key) => holds(targetOf(list, items), key))
  );
}

/** The field offers options that come under the one with this code. */
function cascades(
  profile: Profile,
  entity: Entity,
  field: Field,
  isHolder: IsHolder,
  code: string | undefined,
): boolean {
  if (code === undefined || !('parentField' in field) || !isHolder(entity.key, field.parentField ?? '')) return false;
  return Boolean(
    profile.lookups.find(({ key }) => key === field.lookup)?.options.some(({ parent }) => parent === code),
  );
}
