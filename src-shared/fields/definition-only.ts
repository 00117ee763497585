import type { Json } from '../json';
import { type FieldType, Unreadable } from './field-type';

/** A type whose settings a profile keeps, and whose values no form can enter. */
export function definitionOnly<F>(name: string): FieldType<F, Json> {
  return {
    name,
    definitionOnly: true,
    parse: () => new Unreadable(`This version of Fieldstone cannot fill in a field of the type “${name}”.`),
    format: () => '',
    typescript: () => 'unknown',
  };
}
