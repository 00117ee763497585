import { z } from 'zod';
import { labelSchema } from './label';
import { keySchema } from './names';

const dateBounds = z.strictObject({ min: z.iso.date().optional(), max: z.iso.date().optional() });

export const tenureSchema = z
  .strictObject({
    active: z.boolean().optional().describe('False turns tenure off. The settings and the relationships stay.'),
    parties: z.array(keySchema).describe('The entities that can hold land.'),
    spatialUnits: z.array(
      z.strictObject({
        entity: keySchema,
        lookup: keySchema.optional().describe("This unit's tenure types, where they are not the profile's."),
      }),
    ),
    lookup: keySchema.describe('The tenure types.'),
    multipleParties: z.boolean().optional().describe('False forbids several parties on one unit.'),
    documentLookup: keySchema.optional().describe('The types of document that support a tenure relationship.'),
    validity: z.strictObject({ start: dateBounds.optional(), end: dateBounds.optional() }).optional(),
    attributes: z
      .array(z.strictObject({ lookup: keySchema, entity: keySchema }))
      .optional()
      .describe('For a list of tenure types, the entity whose fields are its extra attributes.'),
    layerLabel: labelSchema.optional(),
  })
  .describe('Who can hold what, in a profile about land.');

export type Tenure = z.infer<typeof tenureSchema>;

export const TENURE_ROLES = [
  'party',
  'unit',
  'type',
  'share',
  'start',
  'end',
  'attribute',
  'documents',
  'previous',
] as const;

export type TenureRole = (typeof TENURE_ROLES)[number];

export const tenureRolesSchema = z
  .record(keySchema, z.string().regex(new RegExp(`^(${TENURE_ROLES.join('|')})(:[^:]+){0,2}$`), 'This is not a role'))
  .describe(
    'Marks the entity of the tenure relationships, and says which fields the settings keep. Fieldstone writes it.',
  );
