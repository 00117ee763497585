import type { FieldOf } from '../../src-shared/fields/catalogue';
import { isActive } from '../../src-shared/profile/profile';
import { fieldsFor, type Side } from '../../src-shared/tenure/roles';
import type { EntityView } from '../core/entity-view';

/** The relationship's links to the kinds of party, or of unit, that are in use. */
export function linksOf({ entity }: EntityView, side: Side): FieldOf<'link'>[] {
  return fieldsFor(entity, side).filter((field): field is FieldOf<'link'> => field.type === 'link' && isActive(field));
}
