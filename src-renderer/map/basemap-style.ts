import type { FeatureLike } from 'ol/Feature.js';
import { Fill, Stroke, Style, Text } from 'ol/style.js';
import { FONT, type Palette } from './palette';

// A vector basemap brings no style. OpenMapTiles, Protomaps and Shortbread name their layers alike enough for one.
const WATER = /water|ocean|river|lake|sea\b/;
const BUILDING = /building/;
const ROAD = /road|street|transport|highway/;
const LAND = /^earth$/;
const GREEN = /park|wood|forest|grass|farm|scrub|meadow|garden|landcover|natur|wetland/;
const BOUNDARY = /boundar|admin/;
const MAIN_ROAD = /motorway|trunk|primary|secondary|highway|major/;
const NAMED_POINTS = /place|label|poi/;
/** In metres a pixel. Closer than this, streets are wide and carry their names. */
const STREET_SCALE = 5;

export function basemapStyle({ ground, halo }: Palette): (feature: FeatureLike, resolution: number) => Style[] {
  const area = (color: string, zIndex: number): Style => new Style({ fill: new Fill({ color }), zIndex });
  const line = (color: string, width: number, zIndex: number, lineDash?: number[]): Style =>
    new Style({ stroke: new Stroke({ color, width, lineDash }), zIndex });
  const road = (width: number): Style[] => [line(ground.line, width + 1, 6), line(ground.road, width, 7)];
  const areas = {
    land: area(ground.land, 0),
    built: area(ground.built, 1),
    green: area(ground.green, 2),
    water: area(ground.water, 3),
    building: area(ground.building, 5),
  };
  const lines = {
    river: line(ground.water, 1.5, 4),
    boundary: line(ground.line, 1, 8, [5, 3]),
    plain: line(ground.line, 0.7, 4),
  };
  const roads = [road(0.8), road(2), road(3), road(6)];
  const [atPoint, alongLine] = (['point', 'line'] as const).map((placement) => {
    const paint = { fill: new Fill({ color: ground.text }), stroke: new Stroke({ color: halo, width: 2.5 }) };
    return new Style({ text: new Text({ font: `11px ${FONT}`, placement, ...paint }), zIndex: 9 });
  });
  const named = (feature: FeatureLike, style: Style | undefined): Style[] => {
    const name: unknown = feature.get('name') ?? feature.get('name:latin');
    style?.getText()?.setText(String(name));
    return style && typeof name === 'string' ? [style] : [];
  };

  return (feature, resolution) => {
    const layer = String(feature.get('layer')).toLowerCase();
    const sort = `${layer} ${String(feature.get('class') ?? feature.get('kind') ?? feature.get('highway'))}`;
    const type = feature.getGeometry()?.getType() ?? '';
    const isClose = resolution < STREET_SCALE;
    if (type.endsWith('Point'))
      return isClose || (NAMED_POINTS.test(layer) && !layer.startsWith('poi')) ? named(feature, atPoint) : [];
    if (type.endsWith('Polygon')) {
      if (WATER.test(layer)) return [areas.water];
      if (BUILDING.test(layer)) return [areas.building];
      if (LAND.test(layer)) return [areas.land];
      if (GREEN.test(sort)) return [areas.green];
      // A layer that nobody knows may be a survey office's own, whose outlines matter.
      return /^land|^site/.test(layer) ? [areas.built] : [areas.built, lines.plain];
    }
    const label = isClose ? named(feature, alongLine) : [];
    if (/_name|_label/.test(layer)) return label;
    if (WATER.test(layer)) return [lines.river, ...label];
    if (!ROAD.test(layer)) return [BOUNDARY.test(layer) ? lines.boundary : lines.plain];
    return [...(roads[Number(MAIN_ROAD.test(sort)) + (isClose ? 2 : 0)] ?? []), ...label];
  };
}
