import { type Answer, Rows, type Scope } from '../../src-shared/expressions/scope';
import { typeOf } from '../../src-shared/fields/catalogue';
import { answerOf } from '../../src-shared/fields/values';
import { valueAt, type Values } from '../../src-shared/json';
import { labelIn } from '../../src-shared/profile/label';
import { optionColumn } from '../forms/expression-scope';
import type { EntityModel } from '../profiles/entity-model';
import type { StoredProfile } from '../profiles/profile-store';

/** What a bundle's expressions see where there is no record: named values, and the profile's lookups. */
export function plainScope(stored: StoredProfile | undefined, field: (name: string) => Answer | Rows): Scope {
  return {
    field,
    self: () => null,
    column: () => null,
    position: () => 1,
    choiceLabel: () => '',
    pullData(lookup, column, keyColumn, key) {
      if (!stored) return '';
      const { language } = stored.context;
      const { options } = stored.context.options(lookup);
      const option = options.find((each) => String(optionColumn(each, keyColumn, language) ?? '') === key);
      return option ? String(optionColumn(option, column, language) ?? '') : '';
    },
    items: (lookup) =>
      stored?.context
        .options(lookup)
        .options.map((option) => (column) => optionColumn(option, column, stored.context.language)) ?? [],
    now: () => new Date(),
    random: () => Math.random(),
  };
}

/** The fields of one stored record, over the names of `outer`. Secrets read as empty. */
export function recordScope(model: EntityModel, values: Values, outer: Scope): Scope {
  const { fields, context } = model;
  return {
    ...outer,
    field(name) {
      const field = fields.get(name);
      if (!field) return outer.field(name);
      return typeOf(field).secret ? null : answerOf(valueAt(values, name), field, context);
    },
    choiceLabel(name, code) {
      const field = fields.get(name);
      const lookup = field && typeOf(field).choices?.lookup(field);
      return lookup ? labelIn(context.options(lookup).get(code)?.label, context.language) : '';
    },
  };
}

export function rowsOf(model: EntityModel, records: { id: string; values: Values }[], outer: Scope): Rows {
  return new Rows(records.map(({ id, values }) => ({ answer: id, scope: recordScope(model, values, outer) })));
}
