import type { Field } from '../../../src-shared/fields/catalogue';
import { humanise } from '../../../src-shared/text/wording';
import type { ColumnOutline } from './outline';

/** A field's type, and the settings that belong to that type. */
export type Settings<F extends Field = Field> = F extends unknown ? Omit<F, 'key' | 'label'> : never;

/** Completes a field with what every STDM column has. */
export function fieldOf({ element, name, key, note }: ColumnOutline, settings: Settings): Field {
  const hint = element.text('tip');
  const description = element.text('description');
  if (element.flag('index')) note('STDM asks for a database index here. Fieldstone keeps its own indexes instead.');
  return {
    key,
    label: element.text('label') || humanise(name) || name,
    ...settings,
    ...(hint && { hint }),
    ...(description && { description }),
    ...(element.flag('mandatory') && { required: true }),
    ...(element.flag('unique') && { unique: true }),
    ...(element.flag('searchable') === false && { searchable: false }),
  };
}
