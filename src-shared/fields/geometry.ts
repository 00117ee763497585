import { z } from 'zod';
import { labelSchema } from '../profile/label';
import { fieldSchemaOf } from './field-type';
import { valueless } from './valueless';

export const geometrySchema = fieldSchemaOf('geometry', {
  shape: z.enum(['point', 'line', 'polygon', 'multipoint', 'multiline', 'multipolygon']),
  srid: z.int().min(1).describe('The EPSG code of the coordinate system.'),
  layerLabel: labelSchema.optional(),
});

export const geometry = valueless('Geometry', 'This version of Fieldstone cannot store geometry.');
