import type { z } from 'zod';
import { fieldSchemaOf, type FieldType, Unreadable } from './field-type';
import { text, textSettings } from './text';

export const secretSchema = fieldSchemaOf('secret', textSettings);

export const MASK = '••••••';

export const secret: FieldType<z.infer<typeof secretSchema>, string> = {
  ...text,
  name: 'Secret',
  secret: true,
  personal: true,
  bulky: true,
  // Every character may matter, so nothing is trimmed.
  parse: (input) => (typeof input === 'object' ? new Unreadable('Enter text.') : String(input)),
  format: () => MASK,
  searchText: () => '',
  filter: { operators: [] },
};
