import { Unreadable } from '../../../src-shared/fields/field-type';
import type { Json } from '../../../src-shared/json';
import { quoted } from '../../../src-shared/text/wording';

export interface Fix {
  latitude: number;
  longitude: number;
  altitude: number;
  /** In metres, or 0 where the point was placed by hand. */
  accuracy: number;
}

const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;

/** Anything else, such as WKT, is left to the field. */
export const isGeoText = (text: string): boolean => /^\s*[-+.\d]/.test(text);

/** Reads `latitude longitude altitude accuracy`, or several of those parted by semicolons. */
export function readFixes(text: string): Fix[] | Unreadable {
  const fixes: Fix[] = [];
  for (const point of text.split(';').filter((each) => each.trim() !== '')) {
    const words = point.trim().split(/\s+/);
    // A phone with no altitude may write NaN for it.
    const isSound = words.every((word, index) => NUMBER.test(word) || (index > 1 && word === 'NaN'));
    if (!isSound || words.length < 2 || words.length > 4)
      return new Unreadable(`${quoted(point.trim())} is no point. Give its latitude and longitude, parted by a space.`);
    const [latitude = 0, longitude = 0, altitude = 0, accuracy = 0] = words.map((word) => Number(word) || 0);
    fixes.push({ latitude, longitude, altitude, accuracy });
  }
  return fixes;
}

/** GeoJSON for a field of that shape. */
export function shapeOf(fixes: Fix[], shape: string): Json | Unreadable {
  const hasHeights = fixes.some(({ altitude }) => altitude !== 0);
  const positions = fixes.map(({ longitude, latitude, altitude }) =>
    hasHeights ? [longitude, latitude, altitude] : [longitude, latitude],
  );
  const [first, last] = [positions[0], positions.at(-1)];
  if (!first || !last) return null;
  if (shape.endsWith('point'))
    return positions.length > 1
      ? { type: 'MultiPoint', coordinates: positions }
      : { type: 'Point', coordinates: first };
  if (positions.length < 2) return new Unreadable('This is a single point, and the field takes several.');
  if (shape.endsWith('line')) return { type: 'LineString', coordinates: positions };
  const corners = first[0] === last[0] && first[1] === last[1] ? positions.slice(0, -1) : positions;
  return { type: 'Polygon', coordinates: [[...corners, first]] };
}
