import type { Json } from '../json';
import { type FieldContext, type FieldType, Unreadable } from './field-type';
import { listText, mergeLists, readList } from './structured';

interface Targets<F> {
  nameOf(id: string, field: F, context: FieldContext): string;
  /** The id that a text stands for, which may be that id itself. */
  find(text: string, field: F, context: FieldContext): string | Unreadable;
}

export function idsIn(value: Json): string[] {
  return (Array.isArray(value) ? value : [value]).filter((id) => typeof id === 'string');
}

/** A type whose value is the id of something else, or with `multiple` a list of ids. */
export function pointerType<F extends { multiple?: boolean }>(
  name: string,
  { nameOf, find }: Targets<F>,
): FieldType<F, Json> {
  return {
    name,
    parse(input, field, context) {
      const one = (item: Json): string | Unreadable =>
        typeof item === 'object' ? new Unreadable('Choose from the list.') : find(String(item).trim(), field, context);
      if (field.multiple) return readList(input, one);
      return one(Array.isArray(input) && input.length === 1 ? (input[0] ?? null) : input);
    },
    format: (value, field, context) =>
      idsIn(value)
        .map((id) => nameOf(id, field, context))
        .join(', '),
    toText: (value) => listText(idsIn(value)),
    names: (value, field, context) => Object.fromEntries(idsIn(value).map((id) => [id, nameOf(id, field, context)])),
    filter: {
      operators: ['any_of'],
      operand: () => ({ multiple: true, filter: undefined, create: false }),
      members: idsIn,
    },
    answer: (value) => (Array.isArray(value) ? idsIn(value) : String(value)),
    merge: (...edits) =>
      edits.some(Array.isArray) ? mergeLists(String, idsIn(edits[0]), idsIn(edits[1]), idsIn(edits[2])) : undefined,
    typescript: (field) => (field.multiple ? 'string[]' : 'string'),
  };
}
