import ScaleLine from 'ol/control/ScaleLine.js';
import { focusWithTabindex } from 'ol/events/condition.js';
import { defaults } from 'ol/interaction/defaults.js';
import MouseWheelZoom from 'ol/interaction/MouseWheelZoom.js';
import type BaseLayer from 'ol/layer/Base.js';
import OlMap from 'ol/Map.js';
import View from 'ol/View.js';
import { useEffect, useState } from 'react';
import { toMercator } from '../../src-shared/geometry/mercator';
import type { Bounds } from '../../src-shared/geometry/shape';
import { DEEPEST_ZOOM } from '../../src-shared/operations/map';

/** A browser keeps six connections to the core, and one carries its events. Forms must find one free. */
const TILES_AT_ONCE = 4;
const FIT = { padding: [36, 56, 36, 36], maxZoom: 21 };
/** In metres. A point is shown with this much around it. */
const AROUND_A_POINT = 60;

/** A map in Web Mercator. In a form the wheel scrolls the page, until the map has been clicked. */
export function useMap(place: 'screen' | 'form'): OlMap {
  const [map] = useState(() => {
    const interactions = defaults({
      altShiftDragRotate: false,
      pinchRotate: false,
      mouseWheelZoom: false,
      doubleClickZoom: place === 'screen',
    });
    interactions.push(
      new MouseWheelZoom({ constrainResolution: true, ...(place === 'form' && { condition: focusWithTabindex }) }),
    );
    // Whole zoom levels keep tiles sharp.
    const view = new View({
      center: [0, 0],
      zoom: 2,
      maxZoom: DEEPEST_ZOOM,
      constrainResolution: true,
      enableRotation: false,
    });
    return new OlMap({ view, interactions, controls: [new ScaleLine()], maxTilesLoading: TILES_AT_ONCE });
  });
  return map;
}

export function useLayer(map: OlMap, layer: BaseLayer): void {
  useEffect(() => {
    map.addLayer(layer);
    return () => void map.removeLayer(layer);
  }, [map, layer]);
}

export function extentOfDegrees([west, south, east, north]: Bounds): Bounds {
  return [...toMercator([west, south]), ...toMercator([east < west ? 180 : east, north])];
}

/** Shows all of an extent, and `around` metres beside it. A map in a hidden tab does so once it has a size. */
export function fitTo(map: OlMap, extent: number[], around = 0): void {
  const [west = NaN, south = NaN, east = NaN, north = NaN] = extent;
  if (!Number.isFinite(west + south + east + north)) return;
  const margin = west === east && south === north ? Math.max(around, AROUND_A_POINT) : around;
  const fit = (): void => map.getView().fit([west - margin, south - margin, east + margin, north + margin], FIT);
  const whenSized = (): void =>
    map.getSize()?.every((side) => side > 0) ? fit() : void map.once('change:size', whenSized);
  whenSized();
}
