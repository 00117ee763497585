import type { Answer } from '../expressions/scope';
import type { Json } from '../json';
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

// A stored value may be older than its field's type. It then shows, sorts and is found as it stands.

const staleText = (stored: Json, field: Field): string => (typeOf(field).secret ? MASK : rawText(stored));

export function textOf(stored: Json, field: Field, context: FieldContext): string {
  const value = readValue(stored, field, context);
  if (value === null) return '';
  return value instanceof Unreadable ? staleText(stored, field) : typeOf(field).format(value, field, context);
}

export function sortKeyOf(stored: Json, field: Field, context: FieldContext): string | number | null {
  const value = readValue(stored, field, context);
  if (value === null) return null;
  if (value instanceof Unreadable) return naturalKey(staleText(stored, field));
  const type = typeOf(field);
  return type.sortKey?.(value, field, context) ?? naturalKey(type.format(value, field, context));
}

export function searchTextOf(stored: Json, field: Field, context: FieldContext): string {
  const value = readValue(stored, field, context);
  if (value === null) return '';
  if (value instanceof Unreadable) return staleText(stored, field);
  const type = typeOf(field);
  return type.searchText?.(value, field, context) ?? type.format(value, field, context);
}
