import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { Unreadable } from '../../src-shared/fields/field-type';
import { listText } from '../../src-shared/fields/structured';
import { readValue, textOf } from '../../src-shared/fields/values';
import { type Json, sameJson } from '../../src-shared/json';
import type { EntityModel } from '../profiles/entity-model';
import { detailOf } from '../records/directory';
import { valuesOf } from '../store/walk-records';
import type { Database } from '../store/database';

const REMEMBERED = 50_000;

/** Its values are codes or ids, which users know by a name. */
export function hasNames(field: Field): boolean {
  const { choices, names } = typeOf(field);
  return choices !== undefined || names !== undefined || field.type === 'admin_unit';
}

/** Its value is a list of such codes or ids. */
export function holdsSeveral(field: Field): boolean {
  return field.type === 'multi_choice' || ('multiple' in field && field.multiple === true);
}

/**
 * Gives each code or id of a field the name that an import reads back as it. Where two share a name, a linked
 * record goes by a unique value, and anything else stays as it is.
 */
export function namerOf(database: Database, model: EntityModel, field: Field): (item: string) => string {
  const { context } = model;
  const several = holdsSeveral(field);
  const known = new Map<string, string>();

  const nameOf = (item: string): string => {
    const value: Json = several ? [item] : item;
    const readsBack = (text: string): boolean => {
      const read = readValue(several ? listText([text]) : text, field, context);
      return !(read instanceof Unreadable) && sameJson(read, value);
    };
    const name = textOf(value, field, context);
    if (readsBack(name)) return name;
    const target = field.type === 'link' && model.related(field.entity);
    const detail = target ? detailOf(target, valuesOf(database, item) ?? {}, '') : '';
    return readsBack(detail) ? detail : item;
  };

  return (item) => {
    let name = known.get(item);
    if (name === undefined) {
      if (known.size >= REMEMBERED) known.clear();
      known.set(item, (name = nameOf(item)));
    }
    return name;
  };
}
