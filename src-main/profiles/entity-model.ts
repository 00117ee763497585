import { FieldstoneError } from '../../src-shared/errors';
import type { Field } from '../../src-shared/fields/catalogue';
import type { FieldContext } from '../../src-shared/fields/field-type';
import { labelIn } from '../../src-shared/profile/label';
import type { Entity, Profile } from '../../src-shared/profile/profile';
import { quoted } from '../../src-shared/text/wording';

/** One entity of one version of a profile, with what is needed to read its values. */
export interface EntityModel {
  /** The entity's number in this workspace's store. */
  num: number;
  profile: Profile;
  entity: Entity;
  /** The active fields by key, in form order. */
  fields: ReadonlyMap<string, Field>;
  context: FieldContext;
}

export function entityLabel({ entity, context }: EntityModel): string {
  return labelIn(entity.label, context.language);
}

export function fieldOf(model: EntityModel, key: string): Field {
  const field = model.fields.get(key);
  if (!field) throw new FieldstoneError('not_found', `${entityLabel(model)} has no field ${quoted(key)}.`);
  return field;
}
