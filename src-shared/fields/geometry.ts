import { z } from 'zod';
import { geodesy, loadedGeodesy } from '../geometry/geodesy';
import { readPlaces, writePlaces } from '../geometry/odk-places';
import { firstPosition, GEOMETRY_TYPES, kindOf, type Shape, ShapeError } from '../geometry/shape';
import { writeEwkt } from '../geometry/wkt';
import { labelSchema } from '../profile/label';
import { fieldSchemaOf, type FieldType, Unreadable } from './field-type';

export const geometrySchema = fieldSchemaOf('geometry', {
  shape: z.enum(['point', 'line', 'polygon', 'multipoint', 'multiline', 'multipolygon']),
  srid: z.int().min(1).describe('The EPSG code of the coordinate system.'),
  overlap: z
    .enum(['allow', 'warn', 'forbid'])
    .optional()
    .describe("What happens when a shape overlaps another record's. A shared boundary is no overlap."),
  layerLabel: labelSchema.optional(),
  notation: z
    .enum(['ewkt', 'odk'])
    .optional()
    .describe('How expressions read and write it. ODK’s is "latitude longitude altitude accuracy", for each point.'),
});

export const geometry: FieldType<z.infer<typeof geometrySchema>, Shape> = {
  name: 'Geometry',
  bulky: true,
  personal: true,
  parse(input, { shape, srid }) {
    try {
      return geodesy().readShape(input, GEOMETRY_TYPES[shape], srid);
    } catch (error) {
      if (error instanceof ShapeError) return new Unreadable(error.message);
      throw error;
    }
  },
  validate: (value) => geodesy().shapeProblem(value),
  format: (value) => geodesy().shapeText(value),
  toText: writeEwkt,
  toJson: (value) => geodesy().shapeToJson(value),
  sortKey(value) {
    const { area, length } = geodesy().measure(value);
    return { point: firstPosition(value)[1], line: length, polygon: area }[kindOf(value.type)];
  },
  searchText: () => '',
  filter: { operators: [] },
  answer: (value, { notation }) => (notation === 'odk' ? writePlaces(geodesy().toWgs84(value)) : writeEwkt(value)),
  fit: (computed, { notation, shape }) =>
    (notation === 'odk' && typeof computed === 'string' && readPlaces(computed, kindOf(GEOMETRY_TYPES[shape]))) ||
    computed,
  typescript: () => 'Shape',
  checkSettings({ srid }): Record<string, string> {
    const code = loadedGeodesy();
    return !code || code.systemOf(srid) ? {} : { srid: `Fieldstone does not know the coordinate system EPSG:${srid}` };
  },
};
