import { fieldSchemaOf, type FieldType, Unreadable } from './field-type';

export const colourSchema = fieldSchemaOf('colour', {});

export const colour: FieldType<unknown, string> = {
  name: 'Colour',
  parse(input) {
    const [, hex] = (typeof input === 'string' && /^#?([\da-f]{6}|[\da-f]{3})$/i.exec(input.trim())) || [];
    if (!hex) return new Unreadable('Enter a colour, such as #1f6b5c.');
    return `#${(hex.length === 3 ? hex.replace(/./g, '$&$&') : hex).toLowerCase()}`;
  },
  format: (value) => value,
  sortKey: (value) => value,
  filter: { operators: ['equals'] },
  swatch: (value) => ({ colour: value }),
  typescript: () => 'string',
};
