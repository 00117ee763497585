import { typeOf } from '../../src-shared/fields/catalogue';
import { rowsIn } from '../../src-shared/fields/children';
import { valueAt, type Values } from '../../src-shared/json';
import { v7 as uuidv7 } from 'uuid';
import type { EntityModel } from '../profiles/entity-model';

/** What a duplicate takes from a record: all but what is unique to it, such as its codes, evidence and signatures. */
export function copyOf(model: EntityModel, whole: Values): Values {
  const copy: Values = {};
  for (const [key, field] of model.fields) {
    if (field.unique || field.compute || field.defaultFrom || field.capture || typeOf(field).personal) continue;
    const rowModel = field.type === 'children' && model.related(field.entity);
    const value = valueAt(whole, key);
    copy[key] = rowModel
      ? rowsIn(value).map(({ values }) => ({ id: uuidv7(), values: copyOf(rowModel, values) }))
      : value;
  }
  return copy;
}

/** What the next new record starts with. */
export function keptOf(model: EntityModel, whole: Values): Values {
  return Object.fromEntries(Object.entries(copyOf(model, whole)).filter(([key]) => model.fields.get(key)?.keep));
}
