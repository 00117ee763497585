import type { Field } from '../../src-shared/fields/catalogue';
import { labelIn, textsOf } from '../../src-shared/profile/label';
import { fold } from '../../src-shared/text/fold';
import type { EntityModel } from '../profiles/entity-model';

export const ID_HEADER = 'id';

export const parentHeader = ({ entity }: EntityModel): string => `parent:${entity.key}`;

const essence = (text: string): string => fold(text).replace(/[^\p{L}\p{M}\p{N}]+/gu, '');

/** A field's label, or its key where an import could take that label for another column. */
export function labelHeader(model: EntityModel, field: Field): string {
  if (field.type === 'keys') return field.key;
  const label = labelIn(field.label, model.context.language).replace(/\s+/g, ' ').trim();
  const others = [...model.fields.values()].flatMap((other) =>
    other.key === field.key ? [] : [other.key, ...textsOf(other.label)],
  );
  const own = essence(label);
  return own === '' || [ID_HEADER, parentHeader(model), ...others].some((name) => essence(name) === own)
    ? field.key
    : label;
}
