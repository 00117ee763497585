import { FieldstoneError } from '../../src-shared/errors';
import type { Field } from '../../src-shared/fields/catalogue';
import { type FieldContext, Unreadable } from '../../src-shared/fields/field-type';
import { KEY_TYPES, keyField, KEYS_FIELD, keyValue } from '../../src-shared/fields/keys';
import { readValue, sortKeyOf } from '../../src-shared/fields/values';
import { compileFilter, type Filter, membersOf, operandField, operatorsFor } from '../../src-shared/filters/filter';
import type { Operator } from '../../src-shared/filters/operators';
import { type Json, propertyOf } from '../../src-shared/json';
import { BY_CREATION, BY_LAST_CHANGE, type ListQuery } from '../../src-shared/operations/records';
import { quoted } from '../../src-shared/text/wording';
import { entityLabel, type EntityModel } from '../profiles/entity-model';
import type { Condition } from '../records/record-list';

type Test = (stored: Json) => boolean;

const SUFFIXES = ['eq', 'ne', 'in', 'gt', 'gte', 'lt', 'lte', 'contains', 'isnull'] as const;
type Suffix = (typeof SUFFIXES)[number];

/** Each type has one of these, which is its way of being equal. */
const EQUALITIES: Operator[] = ['equals', 'any_of', 'within', 'includes'];
const ORDERS = {
  gt: (held: number | string, given: number | string) => held > given,
  gte: (held: number | string, given: number | string) => held >= given,
  lt: (held: number | string, given: number | string) => held < given,
  lte: (held: number | string, given: number | string) => held <= given,
};
const OWN_ORDERS = new Map([
  ['createdAt', BY_CREATION],
  ['updatedAt', BY_LAST_CHANGE],
]);

export function refuseParameter(name: string, message: string): never {
  throw new FieldstoneError('bad_input', `${quoted(name)} cannot be used. ${message}`, [{ field: name, message }]);
}

const holdsSeveral = (field: Field): boolean => field.type === 'multi_choice' || propertyOf(field, 'multiple') === true;

/** The operators that a field takes, which follow from those of its list filter. */
export function suffixesFor(field: Field): Suffix[] {
  const operators = operatorsFor(field);
  return SUFFIXES.filter((suffix) => {
    if (suffix === 'isnull') return true;
    if (suffix === 'contains') return operators.includes('contains') || holdsSeveral(field);
    return suffix in ORDERS ? operators.includes('at_least') : EQUALITIES.some((each) => operators.includes(each));
  });
}

function compare(
  field: Field,
  context: FieldContext,
  text: string,
  holds: (held: number | string, given: number | string) => boolean,
): Test {
  // A list compares moments by their day. A program can give the time too.
  const isExact = field.type === 'date_time' && text.includes(':');
  const input = isExact ? field : operandField(field);
  // An address turns the plus of an offset into a space.
  const operand = readValue(isExact ? text.replace(/(?<=T[\d:.]+) (?=\d\d:?\d\d$)/, '+') : text, input, context);
  if (operand instanceof Unreadable) throw new FieldstoneError('bad_input', operand.message);
  const given = sortKeyOf(operand, input, context);
  return (stored) =>
    (isExact ? [stored] : membersOf(stored, field, context)).some((member) => {
      const held = sortKeyOf(member, input, context);
      return held !== null && given !== null && typeof held === typeof given && holds(held, given);
    });
}

function matching(field: Field, suffix: Suffix, text: string): Filter {
  const offered = operatorsFor(field);
  const wanted: Operator[] = suffix === 'contains' ? ['contains', ...EQUALITIES] : EQUALITIES;
  const operator = wanted.find((each) => offered.includes(each)) ?? 'equals';
  return { field: field.key, operator, value: operator === 'any_of' ? [text] : text };
}

function testOf(field: Field, context: FieldContext, suffix: Suffix, text: string): Test {
  const refuse = (why: string): never => {
    throw new FieldstoneError('bad_input', why);
  };
  const allowed = suffixesFor(field);
  if (!allowed.includes(suffix)) refuse(`This field takes only ${allowed.map((each) => `__${each}`).join(', ')}.`);
  if (suffix === 'isnull') {
    if (!/^(true|false|1|0)$/i.test(text)) refuse('Give true or false.');
    const wanted = /^(true|1)$/i.test(text);
    return (stored) => (stored === null) === wanted;
  }
  if (text.trim() === '') refuse('Give a value, or use __isnull.');
  if (suffix === 'in') {
    const tests = text.split(/(?<!\\),/).map((each) => testOf(field, context, 'eq', each.replaceAll('\\,', ',')));
    return (stored) => tests.some((test) => test(stored));
  }
  if (suffix === 'ne') {
    const equals = testOf(field, context, 'eq', text);
    return (stored) => !equals(stored);
  }
  if (suffix !== 'eq' && suffix !== 'contains') return compare(field, context, text, ORDERS[suffix]);
  if (field.type === 'date_time') return compare(field, context, text, (held, given) => held === given);
  return compileFilter(matching(field, suffix, text), field, context);
}

/** Each record says what type its key has, so the operand is read as every type that can take it. */
function keyTest(name: string, context: FieldContext, suffix: Suffix, text: string): Test {
  const tests = new Map<unknown, Test>();
  let refusal: unknown;
  for (const type of KEY_TYPES) {
    try {
      tests.set(type, testOf(keyField(name, type), context, suffix, text));
    } catch (error) {
      refusal = error;
    }
  }
  if (tests.size === 0) throw refusal;
  return (stored) =>
    tests.get(propertyOf(propertyOf(stored, name), 'type') ?? 'text')?.(keyValue(stored, name)) ?? suffix === 'ne';
}

/** The list filter that differs from a condition at most in the values that equal its operand. */
function filterLike(field: Field, suffix: Suffix, text: string): Filter | undefined {
  const { key } = field;
  if (suffix === 'isnull') return { field: key, operator: 'is_empty' };
  if (suffix === 'ne' || suffix === 'in') return undefined;
  if (suffix in ORDERS) return { field: key, operator: suffix.startsWith('g') ? 'at_least' : 'at_most', value: text };
  return matching(field, suffix, text);
}

/** Reads a condition such as `income__gte` and `50`. */
export function readCondition(model: EntityModel, name: string, text: string): Condition {
  const suffix = model.fields.has(name) ? undefined : SUFFIXES.find((each) => name.endsWith(`__${each}`));
  const key = suffix ? name.slice(0, -suffix.length - 2) : name;
  const field = model.fields.get(key);
  const isKey = !field && key.startsWith(`${KEYS_FIELD}.`);
  if (!field && !isKey) {
    const [, stem = '', unknown = ''] = /^(.+)__(.*)$/.exec(name) ?? [];
    refuseParameter(
      name,
      model.fields.has(stem)
        ? `There is no operator ${quoted(unknown)}. Choose from: ${SUFFIXES.join(', ')}.`
        : `${entityLabel(model)} has no field ${quoted(stem || name)}.`,
    );
  }
  try {
    const [way, called] = [suffix ?? 'eq', JSON.stringify([name, text])];
    return field
      ? { key, name: called, test: testOf(field, model.context, way, text), filter: filterLike(field, way, text) }
      : { key: KEYS_FIELD, name: called, test: keyTest(key.slice(KEYS_FIELD.length + 1), model.context, way, text) };
  } catch (error) {
    if (!(error instanceof FieldstoneError)) throw error;
    return refuseParameter(name, error.message.replace(/^The filter on .*? cannot be used\. /, ''));
  }
}

/** Oldest first, unless asked otherwise: a record that is added or changed then moves no other to another page. */
export function readSort(model: EntityModel, sort = 'createdAt'): ListQuery['sort'] {
  const key = sort.trim().replace(/^-/, '');
  const field = sort ? (model.fields.get(key)?.key ?? OWN_ORDERS.get(key)) : BY_CREATION;
  if (field === undefined)
    refuseParameter('sort', `${entityLabel(model)} has no field ${quoted(key)}. Give one key, createdAt or updatedAt.`);
  return { field, descending: sort.startsWith('-') };
}
