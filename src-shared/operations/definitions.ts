import { z } from 'zod';
import type { Values } from '../json';
import { ifVersion, type Page, paging } from './data';
import { needs } from './operation';

/** A list of like parts in a profile. */
export const shelfSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('field'), entity: z.string() }),
  z.strictObject({ kind: z.literal('group') }),
  z.strictObject({ kind: z.literal('groupField'), group: z.string() }),
  z.strictObject({ kind: z.literal('attachment'), entity: z.string() }),
  z.strictObject({ kind: z.literal('lookup') }),
  z.strictObject({ kind: z.literal('option'), lookup: z.string() }),
]);
export type ShelfName = z.infer<typeof shelfSchema>;

export const fieldTypeSchema = z
  .object({
    type: z.string(),
    name: z.string(),
    filters: z.array(z.string()).describe('The operators that a list of records takes for it.'),
    schema: z.record(z.string(), z.unknown()).describe('The JSON Schema of such a field.'),
  })
  .meta({ id: 'FieldType' });
export type FieldTypeSummary = z.infer<typeof fieldTypeSchema>;

export const usageSchema = z
  .object({
    records: z.int().describe('How many records hold data in it, those in the bin too.'),
    dependants: z.array(z.object({ kind: z.string(), place: z.string() })),
  })
  .meta({ id: 'Usage' });
export type Usage = z.infer<typeof usageSchema>;

export const revisionSchema = z
  .object({
    version: z.string().describe("The profile's version afterwards, which is the ETag."),
    published: z.boolean().describe('False for a dry run, or if nothing differed.'),
    changes: z.array(z.string()),
    warnings: z.array(z.string()).describe('What needs, or needed, force.'),
  })
  .meta({ id: 'Revision' });
export type Revision = z.infer<typeof revisionSchema>;

export const removalSchema = z
  .object({
    outcome: z.enum(['removed', 'retired', 'purged']),
    records: z.int().describe('How many records hold, or held, data in it.'),
  })
  .meta({ id: 'Removal' });
export type Removal = z.infer<typeof removalSchema>;

export interface Revised<T> {
  result: T;
  revision: Revision;
}

const profile = z.string();
const onShelf = { profile, shelf: shelfSchema };
const ofPart = { ...onShelf, part: z.string() };
const definition = z.record(z.string(), z.json(), 'Give an object of settings.');
const safeguards = { force: z.boolean().optional(), dryRun: z.boolean().optional(), ifVersion };

export type Safeguards = z.infer<z.ZodObject<typeof safeguards>>;

const viewing = needs('viewDefinitions');
const changing = needs('changeDefinitions');

/** A profile's parts one at a time. Each change is published at once, beside any draft. */
export const definitionOperations = {
  'definitions.fieldTypes': viewing.takes({}).reads<FieldTypeSummary[]>(),
  'definitions.entities': viewing.takes({ profile }).reads<Values[]>(),
  'definitions.list': viewing
    .takes({ ...onShelf, ...paging, active: z.boolean().optional(), type: z.string().optional() })
    .reads<Page<Values> & { version: string }>(),
  'definitions.get': viewing.takes(ofPart).reads<{ definition: Values; version: string }>(),
  'definitions.usage': viewing.takes(ofPart).reads<Usage>(),
  'definitions.create': changing.takes({ ...onShelf, definition, ...safeguards }).gives<Revised<Values>>(),
  /** Sent settings are set, null takes one away, and the rest stay. */
  'definitions.change': changing.takes({ ...ofPart, definition, ...safeguards }).gives<Revised<Values>>(),
  'definitions.delete': needs('deleteDefinitions')
    .takes({ ...ofPart, purge: z.boolean(), ...safeguards })
    .gives<Revised<Removal>>(),
};
