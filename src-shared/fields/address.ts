import { z } from 'zod';
import type { Json } from '../json';
import { readNumber } from './exact-number';
import { fieldSchemaOf, type FieldType, Unreadable } from './field-type';
import { readStructure } from './structured';

export const addressSchema = fieldSchemaOf('address', {
  coordinates: z.boolean().optional().describe('The form also asks for a latitude and a longitude.'),
});

export const ADDRESS_LINES = ['street', 'town', 'region', 'postcode', 'country'] as const;
const COORDINATES = ['latitude', 'longitude'] as const;

type Address = Partial<Record<(typeof ADDRESS_LINES)[number], string> & Record<(typeof COORDINATES)[number], number>>;

const partsSchema = z.partialRecord(
  z.enum([...ADDRESS_LINES, ...COORDINATES]),
  z.union([z.string().max(1000), z.number(), z.null()]),
);

function parse(input: Json): Address | null | Unreadable {
  const given = typeof input === 'string' && !input.trimStart().startsWith('{') ? { street: input } : input;
  const parts = readStructure(
    given,
    partsSchema,
    `An address has the parts ${[...ADDRESS_LINES, ...COORDINATES].join(', ')}.`,
  );
  if (parts instanceof Unreadable) return parts;
  const value: Address = {};
  const textOf = (part: keyof Address): string =>
    String(parts[part] ?? '')
      .normalize('NFC')
      .trim();
  for (const line of ADDRESS_LINES) if (textOf(line)) value[line] = textOf(line);
  for (const axis of COORDINATES.filter(textOf)) {
    const degrees = readNumber(textOf(axis));
    if (degrees === null) return new Unreadable(`Enter the ${axis} in decimal degrees, such as -1.2921.`);
    value[axis] = Number(degrees);
  }
  return Object.keys(value).length > 0 ? value : null;
}

export const address: FieldType<unknown, Address> = {
  name: 'Address',
  parse,
  validate({ latitude, longitude }) {
    if ((latitude === undefined) !== (longitude === undefined))
      return 'Enter both the latitude and the longitude, or neither.';
    if (Math.abs(latitude ?? 0) > 90) return 'The latitude runs from -90 to 90.';
    return Math.abs(longitude ?? 0) > 180 ? 'The longitude runs from -180 to 180.' : null;
  },
  format(value) {
    const lines = ADDRESS_LINES.flatMap((line) => value[line] ?? []).join(', ');
    return value.latitude === undefined ? lines : `${lines} (${value.latitude}, ${value.longitude ?? '?'})`.trim();
  },
  typescript: () =>
    `{ ${ADDRESS_LINES.map((line) => `${line}?: string; `).join('')}latitude?: number; longitude?: number }`,
};
