import type { Json } from '../json';
import { naturalKey } from '../text/fold';
import { type Field, typeOf } from './catalogue';
import { type FieldContext, Unreadable } from './field-type';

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

// A stored value may be older than its field's type. It then shows, sorts and is found as it stands.

export function textOf(stored: Json, field: Field, context: FieldContext): string {
  const value = readValue(stored, field, context);
  if (value === null) return '';
  return value instanceof Unreadable ? rawText(stored) : typeOf(field).format(value, field, context);
}

export function sortKeyOf(stored: Json, field: Field, context: FieldContext): string | number | null {
  const value = readValue(stored, field, context);
  if (value === null) return null;
  if (value instanceof Unreadable) return naturalKey(rawText(stored));
  const type = typeOf(field);
  return type.sortKey?.(value, field, context) ?? naturalKey(type.format(value, field, context));
}

export function searchTextOf(stored: Json, field: Field, context: FieldContext): string {
  const value = readValue(stored, field, context);
  if (value === null) return '';
  if (value instanceof Unreadable) return rawText(stored);
  const type = typeOf(field);
  return type.searchText?.(value, field, context) ?? type.format(value, field, context);
}
