import { geodesy } from '../../geometry/geodesy';
import { closed, type Position, positionsOf, type Shape, ShapeError, WGS_84 } from '../../geometry/shape';
import { looksLikeWkt, readWkt } from '../../geometry/wkt';
import { isEmpty, toText, toValues } from '../convert';
import type { Result } from '../scope';
import { type Definition, eager, type FunctionTable } from './definition';

/** A geometry field's answer, or text as ODK writes places: `latitude longitude altitude accuracy; …`. */
function readAnswer(text: string): Shape {
  if (looksLikeWkt(text)) {
    const { geometry, srid = WGS_84 } = readWkt(text);
    return { srid, ...(geometry ?? { type: 'MultiPoint', coordinates: [] }) };
  }
  const coordinates = text
    .split(';')
    .filter((place) => place.trim() !== '')
    .map((place): Position => {
      const [latitude = NaN, longitude = NaN] = place.trim().split(/\s+/).map(Number);
      if (Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180) return [longitude, latitude];
      throw new ShapeError('This is no place.');
    });
  return { srid: WGS_84, type: coordinates.length > 1 ? 'LineString' : 'MultiPoint', coordinates };
}

/** The positions of all the shapes in turn: in their own system if they share one. */
function pathThrough(shapes: Shape[]): { srid: number; path: Position[] } {
  const srid = shapes[0]?.srid ?? WGS_84;
  if (shapes.every((shape) => shape.srid === srid)) return { srid, path: shapes.flatMap(positionsOf) };
  return { srid: WGS_84, path: shapes.map(geodesy().toWgs84).flatMap(positionsOf) };
}

function ofShapes(max: number, apply: (shapes: Shape[]) => number): Definition {
  return eager(1, max, (results: Result[]) => {
    try {
      const given = toValues(results).filter((value) => !isEmpty(value));
      return apply(given.map((value) => readAnswer(toText(value))));
    } catch (error) {
      if (error instanceof ShapeError) return NaN;
      throw error;
    }
  });
}

const area = ofShapes(1, (shapes) => {
  const { measure } = geodesy();
  if (shapes.every(({ type }) => type.endsWith('Polygon')))
    return shapes.reduce((sum, shape) => sum + measure(shape).area, 0);
  const { srid, path } = pathThrough(shapes);
  return measure({ srid, type: 'Polygon', coordinates: [closed(path)] }).area;
});

export const geographyFunctions: FunctionTable = {
  area,
  'enclosed-area': area,
  distance: ofShapes(Infinity, (shapes) => {
    const { measure } = geodesy();
    if (shapes.every(({ type }) => !type.endsWith('Point')))
      return shapes.reduce((sum, shape) => sum + measure(shape).length, 0);
    const { srid, path } = pathThrough(shapes);
    return measure({ srid, type: 'LineString', coordinates: path }).length;
  }),
};
