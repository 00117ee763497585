import { z } from 'zod';
import { labelSchema } from '../profile/label';
import { definitionOnly } from './definition-only';
import { fieldSchemaOf } from './field-type';

export const geometrySchema = fieldSchemaOf('geometry', {
  shape: z.enum(['point', 'line', 'polygon', 'multipoint', 'multiline', 'multipolygon']),
  srid: z.int().min(1).describe('The EPSG code of the coordinate system.'),
  layerLabel: labelSchema.optional(),
});

export const geometry = definitionOnly<z.infer<typeof geometrySchema>>('Geometry');
