import type Feature from 'ol/Feature.js';
import { MultiPoint, type SimpleGeometry } from 'ol/geom.js';
import { Circle, Fill, Stroke, Style, Text } from 'ol/style.js';
import type { StyleFunction } from 'ol/style/Style.js';
import { faded, FONT, type Palette } from '../../map/palette';

/** More handles than this would hide the line that they are on. */
const MOST_HANDLES = 400;

const dot = (radius: number, fill: string, stroke: string, width = 1.5): Circle =>
  new Circle({ radius, fill: new Fill({ color: fill }), stroke: new Stroke({ color: stroke, width }) });

const painted = (colour: string, opacity: number, width: number, image: Circle): Style =>
  new Style({ fill: new Fill({ color: faded(colour, opacity) }), stroke: new Stroke({ color: colour, width }), image });

/** The shape of the field itself. Its pale edge keeps it clear over any basemap. */
export function shapeStyle({ edited, halo }: Palette, withHandles: boolean): Style[] {
  const handles = new Style({
    image: dot(3.5, halo, edited),
    geometry(feature) {
      const geometry = (feature as Feature).getGeometry() as SimpleGeometry;
      const flat = geometry.getFlatCoordinates();
      return flat.length <= 2 * MOST_HANDLES && !geometry.getType().endsWith('Point')
        ? new MultiPoint(flat, 'XY')
        : undefined;
    },
  });
  const edge = new Style({ stroke: new Stroke({ color: faded(halo, 0.7), width: 4.5 }) });
  return [edge, painted(edited, 0.16, 2, dot(6, edited, halo, 2)), ...(withHandles ? [handles] : [])];
}

export function neighbourStyle({ neighbour, foreign, ink, halo }: Palette): StyleFunction {
  const [same, other] = [neighbour, foreign].map((colour) => painted(colour, 0.1, 1.25, dot(4, colour, halo)));
  const text = new Text({
    font: `11px ${FONT}`,
    fill: new Fill({ color: ink }),
    stroke: new Stroke({ color: halo, width: 3 }),
  });
  const label = new Style({ text });
  return (feature) => {
    text.setText(String(feature.get('title')));
    const isLabelled = !feature.get('isForeign') && feature.getGeometry()?.getType().endsWith('Polygon');
    return [(feature.get('isForeign') ? other : same) ?? [], isLabelled ? label : []].flat();
  };
}

/** Overlaps, and the place of a fault. */
export function markStyle(colour: string): Style {
  return painted(colour, 0.5, 2.5, dot(11, faded(colour, 0.2), colour, 2.5));
}
