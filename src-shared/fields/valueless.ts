import type { Json } from '../json';
import { type FieldType, Unreadable } from './field-type';

/** A type whose fields no form can fill in. `refusal` tells whoever supplies a value why not. */
export function valueless(name: string, refusal: string): FieldType<unknown, Json> {
  return { name, valueless: true, parse: () => new Unreadable(refusal), format: () => '', typescript: () => 'never' };
}
