import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { type FieldContext, Unreadable } from '../../src-shared/fields/field-type';
import { fileTextOf, rawText, readStored, readValue, textOf } from '../../src-shared/fields/values';
import { type Json, sameJson, valueAt, type Values } from '../../src-shared/json';
import { fold } from '../../src-shared/text/fold';
import type { EntityModel } from './entity-model';
import type { StoredProfile } from './profile-store';

const PLAIN_TEXT = new Set(['text', 'long_text', 'combobox']);
/** A number with nothing about it that a number cannot keep, such as a leading zero. */
const PLAIN_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;

/** Numbers that have a unit. */
const MEASURES = new Set(['currency', 'percent', 'duration']);

/** A field whose values mean something else than they did. */
export interface Retyped {
  was: Field;
  now: Field;
  /** The profile's context before the change, which knows the old options' labels. */
  oldContext: FieldContext;
}

const meaningOf = (field: Field): Json[] => [
  field.type,
  typeOf(field).choices?.lookup(field) ?? null,
  'entity' in field ? field.entity : null,
  'multiple' in field && field.multiple === true,
  field.type === 'currency' && (field.currency ?? null),
  field.type === 'geometry' && [field.shape, field.srid],
];

function changesUnit(was: Field, now: Field): boolean {
  if (was.type !== 'currency' || now.type !== 'currency') return MEASURES.has(was.type) && MEASURES.has(now.type);
  return was.currency !== undefined && now.currency !== undefined;
}

/** Retired fields count, since their values can come back. */
export function retypedFields(before: StoredProfile | undefined, model: EntityModel): Retyped[] {
  const oldContext = before?.context;
  const old = before?.profile.entities.find(({ key }) => key === model.entity.key);
  return model.entity.fields.flatMap((now) => {
    const was = old?.fields.find(({ key }) => key === now.key);
    return was && oldContext && !sameJson(meaningOf(was), meaningOf(now)) ? [{ was, now, oldContext }] : [];
  });
}

/** The value in its field's new type, or undefined if that would not say exactly the same. */
export function convert(stored: Json, { was, now, oldContext }: Retyped, context: FieldContext): Json | undefined {
  if (was.type === 'children' || now.type === 'children') return undefined;
  // ISO dates read the same in every field, whatever the user's own format.
  const old = { ...oldContext, dateFormat: undefined };
  const isStale = readStored(stored, was, old) instanceof Unreadable;
  // It stayed through an earlier change, and now has its own type again.
  if (isStale && !(readStored(stored, now, context) instanceof Unreadable)) return stored;
  // A shape in another system is the same place, and the record's history keeps the coordinates as surveyed.
  if (now.type === 'geometry') {
    const shape = readValue(stored, now, context);
    return shape === null || shape instanceof Unreadable || typeOf(now).validate?.(shape, now, context, null)
      ? undefined
      : shape;
  }
  // A name does not say which record was meant.
  if (changesUnit(was, now) || (typeOf(was).names && !typeOf(now).names)) return undefined;
  const named = typeOf(was).choices ?? typeOf(was).names ?? was.type === 'admin_unit';
  const shown = isStale || typeOf(was).secret ? rawText(stored) : textOf(stored, was, old);
  const written = isStale
    ? shown
    : named || was.type === 'yes_no' || was.type === 'rich_text'
      ? shown
      : fileTextOf(stored, was);

  // An id or a code keeps its meaning only in a field that points at the same things.
  const sameThings = sameJson(meaningOf(was).slice(1, 3), meaningOf(now).slice(1, 3));
  for (const input of PLAIN_TEXT.has(now.type) || (named && !sameThings) ? [written] : [stored, written]) {
    const value = readValue(input, now, context);
    if (value === null || value instanceof Unreadable) continue;
    const texts = [fileTextOf(value, now), textOf(value, now, { ...context, dateFormat: undefined })];
    const back = readValue(typeOf(now).choices || typeOf(now).names ? value : (texts[0] ?? ''), was, old);
    const isExact =
      (!(back instanceof Unreadable) && sameJson(back, stored)) ||
      (was.type !== 'rich_text' &&
        texts.some((text) => text === written || (!PLAIN_TEXT.has(now.type) && fold(text) === fold(written)))) ||
      (typeOf(now).numeric === true && now.type !== 'duration' && PLAIN_NUMBER.test(written));
    if (isExact) return value;
  }
  return undefined;
}

/** A record's values after a change of types, and the fields whose values stay as they were. */
export function convertValues(
  values: Values,
  retyped: Retyped[],
  context: FieldContext,
): { values: Values; flagged: Field[] } {
  const converted = { ...values };
  const flagged: Field[] = [];
  for (const change of retyped) {
    const stored = valueAt(values, change.now.key);
    if (stored === null) continue;
    const value = convert(stored, change, context);
    if (value === undefined) flagged.push(change.now);
    else converted[change.now.key] = value;
  }
  return { values: converted, flagged };
}
