import { digitsOf } from '../fields/exact-number';
import { closed, type Geometry, type Kind, type Position, positionsOf, type Shape, WGS_84 } from './shape';

/** A shape in WGS 84 as ODK writes it: `latitude longitude altitude accuracy; …`. */
export function writePlaces(shape: Geometry): string {
  return positionsOf(shape)
    .map(([longitude, latitude, height = 0]) => [latitude, longitude, height, 0].map(digitsOf).join(' '))
    .join(';');
}

/** Undefined if the text is not in that form. */
export function readPlaces(text: string, kind: Kind): Shape | undefined {
  const path = text
    .split(';')
    .filter((place) => place.trim() !== '')
    .map((place): Position => {
      const [latitude = NaN, longitude = NaN] = place.trim().split(/\s+/).map(Number);
      return [longitude, latitude];
    });
  const [first] = path;
  if (!first || !path.every(([x, y]) => Math.abs(x) <= 180 && Math.abs(y) <= 90)) return undefined;
  if (kind === 'point') return path.length === 1 ? { srid: WGS_84, type: 'Point', coordinates: first } : undefined;
  return kind === 'line'
    ? { srid: WGS_84, type: 'LineString', coordinates: path }
    : { srid: WGS_84, type: 'Polygon', coordinates: [closed(path)] };
}
