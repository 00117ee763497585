import { FieldstoneError } from '../../src-shared/errors';
import type { Field } from '../../src-shared/fields/catalogue';
import type { FieldContext } from '../../src-shared/fields/field-type';
import { memo } from '../../src-shared/memo';
import { labelIn } from '../../src-shared/profile/label';
import type { Entity, Profile } from '../../src-shared/profile/profile';
import { quoted } from '../../src-shared/text/wording';

/** One entity of one version of a profile, with what is needed to read its values. */
export interface EntityModel {
  /** The entity's number in this workspace's store. */
  num: number;
  /** It comes from the designer's draft. */
  isPreview: boolean;
  profile: Profile;
  entity: Entity;
  /** The active fields by key, in form order, and last the record's keys. */
  fields: ReadonlyMap<string, Field>;
  /** The keys of its generated codes. */
  codeKeys: string[];
  context: FieldContext;
  /** Another active entity of the same profile. */
  related(key: string): EntityModel | undefined;
  siblingNumbered(num: number): EntityModel | undefined;
  /** For child records: the entity in whose form they are entered. */
  holder(): EntityModel | undefined;
}

/** Each field of child records, with the entity of its rows. */
export const rowFieldsOf = memo((model: EntityModel): readonly [key: string, rows: EntityModel][] =>
  [...model.fields.values()].flatMap((field): [string, EntityModel][] => {
    const rows = field.type === 'children' && model.related(field.entity);
    return rows ? [[field.key, rows]] : [];
  }),
);

export function entityLabel({ entity, context }: EntityModel): string {
  return labelIn(entity.label, context.language);
}

export function fieldOf(model: EntityModel, key: string): Field {
  const field = model.fields.get(key);
  if (!field) throw new FieldstoneError('not_found', `${entityLabel(model)} has no field ${quoted(key)}.`);
  return field;
}

/** The entity in whose form its records are edited: itself, or the outermost that holds it. */
export function rootModelOf(model: EntityModel): EntityModel {
  const holder = model.holder();
  return holder ? rootModelOf(holder) : model;
}
