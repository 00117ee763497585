import { z } from 'zod';
import { keySchema } from '../profile/names';

export const BUNDLE_EXTENSION = '.fieldstone';

export const REFERENCE_KINDS = ['profile', 'entity', 'field', 'lookup', 'option', 'unit', 'record'] as const;

const line = z.string().trim().max(200);
const message = z.string().trim().min(1).max(1000);
const expression = z.string().trim().min(1).max(5000);
const script = z.string().max(1_000_000).default('');

const referenceSchema = z.strictObject({
  /** By which scripts, requirements and links use what it finds. */
  name: keySchema,
  kind: z.enum(REFERENCE_KINDS),
  /** The default is the bundle's own. */
  profile: line.optional(),
  /** The entity of a field or a record, or the lookup of an option. */
  within: line.optional(),
  key: line.optional(),
  /** For a record, in place of `key`. */
  where: expression.optional(),
  message: message.optional(),
});

/** What a bundle says of itself, and asks of the workspace that takes it. */
export const aboutSchema = z.strictObject({
  name: line.min(1),
  author: line.default(''),
  comment: z.string().trim().max(5000).default(''),
  version: line.min(1),
  minAppVersion: line.default(''),
  requirements: z
    .array(z.strictObject({ test: expression, message }))
    .max(100)
    .default([]),
  references: z.array(referenceSchema).max(1000).default([]),
});

/** All that its author chooses about a bundle. The rest follows from the profile. */
export const detailsSchema = aboutSchema.extend({
  beforeImport: script,
  afterImport: script,
  /** Without `ids`, all of the entity's records. */
  records: z.array(z.strictObject({ entity: z.string(), ids: z.array(z.string()).optional() })).default([]),
});

export type BundleAbout = z.output<typeof aboutSchema>;
export type BundleDetails = z.output<typeof detailsSchema>;
export type BundleReference = z.output<typeof referenceSchema>;

export function needsHolder(kind: BundleReference['kind']): boolean {
  return kind === 'field' || kind === 'option' || kind === 'record';
}
