import type { Field } from '../../src-shared/fields/catalogue';
import { labelIn, textsOf } from '../../src-shared/profile/label';
import type { EntityModel } from '../profiles/entity-model';
import { headerKey } from '../tables/header';

const ID_HEADER = 'id';

const parentHeader = ({ entity }: EntityModel): string => `parent:${entity.key}`;

/** The columns that say which record a row is and, for a child record, whose. */
export const idHeaders = (model: EntityModel): string[] =>
  model.holder() ? [ID_HEADER, parentHeader(model)] : [ID_HEADER];

/** A field's label, or its key where an import could take that label for another column. */
export function labelHeader(model: EntityModel, field: Field): string {
  if (field.type === 'keys') return field.key;
  const label = labelIn(field.label, model.context.language).replace(/\s+/g, ' ').trim();
  const others = [...model.fields.values()].flatMap((other) =>
    other.key === field.key ? [] : [other.key, ...textsOf(other.label)],
  );
  const own = headerKey(label);
  return own === '' || [ID_HEADER, parentHeader(model), ...others].some((name) => headerKey(name) === own)
    ? field.key
    : label;
}
