import { counted, quoted } from '../text/wording';
import type { Kind } from './shape';

const figure = (number: number, places: number): string =>
  number.toLocaleString('en', { maximumFractionDigits: places });

/** `0.35 m²`, `1,204.5 m²`, `25.2371 ha`. */
export function areaText(squareMetres: number): string {
  if (squareMetres < 10_000) return `${figure(squareMetres, squareMetres < 1 ? 3 : squareMetres < 100 ? 2 : 1)} m²`;
  return `${figure(squareMetres / 10_000, squareMetres < 1e7 ? 4 : 0)} ha`;
}

/** `42.75 m`, `12.408 km`. */
export function lengthText(metres: number): string {
  return metres < 10_000 ? `${figure(metres, 2)} m` : `${figure(metres / 1000, 3)} km`;
}

const NAMED_OVERLAPS = 3;

/** `This overlaps “P-12” by 34.5 m² and “P-13” by 2 m².` */
export function overlapText(kind: Kind, overlaps: { title: string; size: number }[]): string {
  const named = overlaps.slice(0, NAMED_OVERLAPS).map(({ title, size }) => {
    if (kind === 'point') return quoted(title);
    return kind === 'line' ? `${quoted(title)} for ${lengthText(size)}` : `${quoted(title)} by ${areaText(size)}`;
  });
  if (overlaps.length > NAMED_OVERLAPS) named.push(counted(overlaps.length - NAMED_OVERLAPS, 'other record'));
  const others = new Intl.ListFormat('en').format(named);
  if (kind === 'point') return `This is at the same place as ${others}.`;
  return kind === 'line' ? `This runs along ${others}.` : `This overlaps ${others}.`;
}
