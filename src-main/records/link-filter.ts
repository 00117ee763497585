import { FieldstoneError } from '../../src-shared/errors';
import type { FieldOf } from '../../src-shared/fields/catalogue';
import { compileFilter, type Filter, operatorsFor } from '../../src-shared/filters/filter';
import { type Json, valueAt, type Values } from '../../src-shared/json';
import type { EntityModel } from '../profiles/entity-model';

/** The filter that narrows a link's records to those that hold `value`. An empty value narrows nothing. */
export function linkFilter({ filter }: FieldOf<'link'>, target: EntityModel, value: Json): Filter | undefined {
  const field = target.fields.get(filter?.target ?? '');
  const operator =
    field && operatorsFor(field).find((each) => each === 'any_of' || each === 'within' || each === 'equals');
  return field && operator && value !== null ? { field: field.key, operator, value } : undefined;
}

/** The same, as a test of one record. */
export function linkTest(link: FieldOf<'link'>, target: EntityModel, value: Json): (values: Values) => boolean {
  const filter = linkFilter(link, target, value);
  const field = target.fields.get(filter?.field ?? '');
  if (!filter || !field) return () => true;
  try {
    const test = compileFilter(filter, field, target.context);
    return (values) => test(valueAt(values, field.key));
  } catch (error) {
    // No record holds a value that its field cannot read.
    if (error instanceof FieldstoneError) return () => false;
    throw error;
  }
}
