import { typeOf } from '../fields/catalogue';
import type { FieldContext } from '../fields/field-type';
import { textOf } from '../fields/values';
import { valueAt, type Values } from '../json';
import { memo } from '../memo';
import { labelIn } from './label';
import { activeFields, type Entity } from './profile';

const PLACEHOLDER = /\$\{([^}]*)\}/g;
const TITLE_LIMIT = 120;

export function fieldsInPattern(pattern: string): string[] {
  return [...pattern.matchAll(PLACEHOLDER)].map((match) => match[1] ?? '');
}

export function fillPattern(pattern: string, text: (key: string) => string): string {
  return pattern.replace(PLACEHOLDER, (_match, key: string) => text(key));
}

const namingOf = memo((entity: Entity) => ({
  fields: activeFields(entity).filter((field) => !typeOf(field).bulky && field.mode !== 'hidden'),
  byKey: new Map(activeFields(entity).map((field) => [field.key, field])),
  quoted: fieldsInPattern(entity.title ?? ''),
}));

/** A record's name: its entity's title pattern, or else its first two values. */
export function titleOf(values: Values, entity: Entity, context: FieldContext): string {
  const { fields, byKey, quoted } = namingOf(entity);
  const text = (key: string): string => {
    const field = byKey.get(key);
    return field ? textOf(valueAt(values, key), field, context) : '';
  };
  const title = quoted.some(text)
    ? fillPattern(entity.title ?? '', text)
    : fields
        .filter((field) => valueAt(values, field.key) !== null)
        .slice(0, 2)
        .map((field) => text(field.key))
        .join(' ');
  const line = title.replace(/\s+/g, ' ').trim();
  return line.slice(0, TITLE_LIMIT) || `Untitled ${labelIn(entity.label, context.language)}`;
}
