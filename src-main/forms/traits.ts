import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import type { FieldType } from '../../src-shared/fields/field-type';
import type { Json } from '../../src-shared/json';
import { memo } from '../../src-shared/memo';
import type { EntityModel } from '../profiles/entity-model';

/**
 * What every form asks of a field, worked out once. Fields come in many shapes, which makes reading them slow, and
 * an import opens a form for every row.
 */
export interface Traits {
  field: Field;
  key: string;
  type: FieldType<Field, Json>;
  /** The input that a new record starts with. */
  start: Json;
  holdsRows: boolean;
  isCode: boolean;
  /** Whatever the rules say, nobody types in it. */
  isLocked: boolean;
  isRequired: boolean;
  isUnique: boolean;
  hasTrigger: boolean;
}

function traitsOf(field: Field): Traits {
  const type = typeOf(field);
  return {
    field,
    key: field.key,
    type,
    start: field.default ?? null,
    holdsRows: field.type === 'children',
    isCode: field.type === 'code',
    isLocked: Boolean(
      type.valueless || field.mode === 'read_only' || field.compute || (field.type === 'code' && !field.editable),
    ),
    isRequired: field.required === true,
    isUnique: field.unique === true,
    hasTrigger: field.trigger !== undefined,
  };
}

/** An entity's fields in form order, and where each key is among them. */
export const layoutOf = memo(({ fields }: EntityModel) => ({
  traits: Array.from(fields.values(), traitsOf),
  places: new Map(Array.from(fields.keys(), (key, place) => [key, place])),
}));
