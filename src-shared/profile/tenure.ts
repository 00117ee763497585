import { z } from 'zod';
import { labelSchema } from './label';
import { keySchema } from './names';

const dateBounds = z.strictObject({ min: z.iso.date().optional(), max: z.iso.date().optional() });

export const tenureSchema = z
  .strictObject({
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
