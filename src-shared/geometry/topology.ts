import GeometryFactory from 'jsts/org/locationtech/jts/geom/GeometryFactory.js';
import GeoJSONReader from 'jsts/org/locationtech/jts/io/GeoJSONReader.js';
import GeoJSONWriter from 'jsts/org/locationtech/jts/io/GeoJSONWriter.js';
import { readGeoJson } from './geojson';
import type { Geometry } from './shape';

/** A geometry as JSTS holds it, whose own typings say nothing of what its methods give. */
export interface Figure {
  isEmpty(): boolean;
  getArea(): number;
  getLength(): number;
  getDimension(): number;
  getNumGeometries(): number;
  getGeometryN(index: number): Figure;
}

export function toFigure({ type, coordinates }: Geometry): Figure {
  return new GeoJSONReader(new GeometryFactory()).read({ type, coordinates }) as Figure;
}

export function fromFigure(figure: Figure): Geometry | null {
  return figure.isEmpty() ? null : readGeoJson(new GeoJSONWriter().write(figure));
}
