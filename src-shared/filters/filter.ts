import { z } from 'zod';
import { FieldstoneError } from '../errors';
import { type Field, typeOf } from '../fields/catalogue';
import { type FieldContext, Unreadable } from '../fields/field-type';
import { KEY_TYPES, keyField, keyValue } from '../fields/keys';
import { readStored, readValue, sortKeyOf, textOf } from '../fields/values';
import { type Json, sameJson } from '../json';
import { labelIn } from '../profile/label';
import { fold } from '../text/fold';
import { type Operator, OPERATOR_NAMES } from './operators';

export const filterSchema = z.strictObject({
  field: z.string(),
  /** For the field that holds a record's keys: which key, read as what type. */
  key: z.strictObject({ name: z.string(), type: z.enum(KEY_TYPES) }).optional(),
  operator: z.enum(Object.keys(OPERATOR_NAMES) as Operator[]),
  value: z.json().optional(),
  /** The upper end of `between`. */
  to: z.json().optional(),
});

export type Filter = z.infer<typeof filterSchema>;

/** The field whose type decides how a filter works. */
export function subjectOf(field: Field, { key }: Pick<Filter, 'key'>): Field {
  return key ? keyField(key.name, key.type) : field;
}

export function operatorsFor(field: Field): Operator[] {
  return [...(typeOf(field).filter?.operators ?? ['contains', 'equals']), 'is_empty', 'not_empty'];
}

/** A field for entering the operand. */
export function operandField(field: Field): Field {
  const { filter } = typeOf(field);
  return { ...field, ...(filter ? filter.operand?.(field) : { type: 'text' }) } as Field;
}

export function takesOperand(operator: Operator): boolean {
  return operator !== 'is_empty' && operator !== 'not_empty';
}

/** The parts of a stored value that filters compare. */
export function membersOf(stored: Json, field: Field, context: FieldContext): Json[] {
  const { filter } = typeOf(field);
  if (!filter) return stored === null ? [] : [textOf(stored, field, context)];
  const value = readStored(stored, field, context);
  return value === null || value instanceof Unreadable ? [] : (filter.members?.(value) ?? [value]);
}

/** A test of a stored value. A filter whose operand is still blank lets everything through. */
export function compileFilter(filter: Filter, holder: Field, context: FieldContext): (stored: Json) => boolean {
  const { key } = filter;
  const test = compileTest(filter, subjectOf(holder, filter), context);
  return key ? (stored) => test(keyValue(stored, key.name)) : test;
}

function compileTest(
  { operator, value = null, to = null }: Filter,
  field: Field,
  context: FieldContext,
): (stored: Json) => boolean {
  const refuse = (why: string): never => {
    throw new FieldstoneError(
      'bad_input',
      `The filter on ${labelIn(field.label, context.language)} cannot be used. ${why}`,
    );
  };
  if (!operatorsFor(field).includes(operator)) refuse(`This field has no “${OPERATOR_NAMES[operator]}”.`);
  if (!takesOperand(operator)) return (stored) => (stored === null) === (operator === 'is_empty');

  const input = operandField(field);
  const [first = null, second = null] = [value, operator === 'between' ? to : null].map((typed) => {
    const read = readValue(typed, input, context);
    return read instanceof Unreadable ? refuse(read.message) : read;
  });
  if (first === null && second === null) return () => true;
  const members = (stored: Json): Json[] => membersOf(stored, field, context);
  const rank = (each: Json | undefined): string | number | null => sortKeyOf(each ?? null, input, context);
  const inOrder = (low: Json | undefined, high: Json | undefined): boolean => {
    const [a, b] = [rank(low), rank(high)];
    return a === null || b === null || a <= b;
  };
  if (operator === 'includes')
    return (stored) =>
      members(stored).length > 0 && inOrder(members(stored)[0], first) && inOrder(first, members(stored)[1]);

  const wanted = fold(String(first));
  const isAmong = (member: Json): boolean => [first].flat().includes(member);
  const tests: Partial<Record<Operator, (member: Json) => boolean>> = {
    contains: (member) => fold(String(member)).includes(wanted),
    equals: (member) => (input.type === 'text' ? fold(String(member)) === wanted : sameJson(member, first)),
    at_least: (member) => inOrder(first, member),
    at_most: (member) => inOrder(member, first),
    between: (member) => inOrder(first, member) && inOrder(member, second),
    any_of: isAmong,
    within: isAmong,
  };
  return (stored) => members(stored).some((member) => member !== null && tests[operator]?.(member));
}
