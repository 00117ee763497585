import type { Answer } from '../expressions/scope';
import { type Json, sameJson } from '../json';
import { naturalKey } from '../text/fold';
import { type Field, typeOf } from './catalogue';
import { type FieldContext, Unreadable } from './field-type';
import { MASK } from './secret';

export function isBlank(input: Json): boolean {
  if (typeof input === 'string') return input.trim() === '';
  return input === null || (Array.isArray(input) && input.length === 0);
}

/** The value that input stands for: null when blank. */
export function readValue(input: Json, field: Field, context: FieldContext): Json | Unreadable {
  return isBlank(input) ? null : typeOf(field).parse(input, field, context);
}

export function rawText(value: Json): string {
  if (value === null) return '';
  if (Array.isArray(value)) return value.map(rawText).join(', ');
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** A value's text form for files, which `readValue` reads back exactly. */
export function fileTextOf(value: Json, field: Field): string {
  if (value === null) return '';
  return typeOf(field).toText?.(value) ?? (typeof value === 'object' ? JSON.stringify(value) : String(value));
}

/** A value as an expression sees it. */
export function answerOf(value: Json, field: Field, context: FieldContext): Answer {
  if (value === null) return null;
  const type = typeOf(field);
  return (
    type.answer?.(value, field, context) ?? (typeof value === 'object' ? type.format(value, field, context) : value)
  );
}

/** A value that a rule computed or copied, made to suit the field. A list of one stands for its item. */
export function fitValue(computed: Json, field: Field, context: FieldContext): Json {
  const single =
    Array.isArray(computed) && computed.length === 1 && readValue(computed, field, context) instanceof Unreadable;
  const value = single ? (computed[0] ?? null) : computed;
  return value === null ? null : (typeOf(field).fit?.(value, field, context) ?? value);
}

/**
 * A stored value, unless it is older than its field's type. Every value is stored in the form that `parse` gives,
 * so one in any other form did not convert exactly, even if it can be read: the text `007` in a number field.
 */
export function readStored(stored: Json, field: Field, context: FieldContext): Json | Unreadable {
  const value = readValue(stored, field, context);
  if (value instanceof Unreadable || field.type === 'children' || sameJson(value, stored)) return value;
  return new Unreadable('This is from before the field was changed, and did not convert exactly. Enter it again.');
}

/** Uses a stored value, or else shows, sorts and finds it as it stands. */
function using<T>(
  stored: Json,
  field: Field,
  context: FieldContext,
  sound: (value: Json) => T,
  stale: (text: string) => T,
): T | null {
  const value = readStored(stored, field, context);
  if (value === null) return null;
  return value instanceof Unreadable ? stale(typeOf(field).secret ? MASK : rawText(stored)) : sound(value);
}

export function textOf(stored: Json, field: Field, context: FieldContext): string {
  return using(stored, field, context, (value) => typeOf(field).format(value, field, context), String) ?? '';
}

export function sortKeyOf(stored: Json, field: Field, context: FieldContext): string | number | null {
  const type = typeOf(field);
  return using(
    stored,
    field,
    context,
    (value) => type.sortKey?.(value, field, context) ?? naturalKey(type.format(value, field, context)),
    naturalKey,
  );
}

export function searchTextOf(stored: Json, field: Field, context: FieldContext): string {
  return using(stored, field, context, (value) => soundSearchText(value, field, context), String) ?? '';
}

/** For a value that has just been read. */
export function soundSearchText(value: Json, field: Field, context: FieldContext): string {
  const type = typeOf(field);
  return type.searchText?.(value, field, context) ?? type.format(value, field, context);
}
