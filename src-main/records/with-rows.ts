import { idsIn } from '../../src-shared/fields/pointer';
import { valueAt, type Values } from '../../src-shared/json';
import { type EntityModel, rowFieldsOf } from '../profiles/entity-model';

/** Values as a form holds them: each row's id comes with that row's values. */
export function withRows(
  model: EntityModel,
  values: Values,
  load: (id: string, model: EntityModel) => Values | undefined,
): Values {
  const whole = { ...values };
  for (const [key, rowModel] of rowFieldsOf(model)) {
    const ids = idsIn(valueAt(values, key));
    if (ids.length > 0)
      whole[key] = ids.map((id) => ({ id, values: withRows(rowModel, load(id, rowModel) ?? {}, load) }));
  }
  return whole;
}
