import { intersects } from 'ol/extent.js';
import type OlMap from 'ol/Map.js';
import { useEffect, useEffectEvent, useRef } from 'react';
import { boundsOf, type Shape } from '../../../src-shared/geometry/shape';
import { requireSystem } from '../../../src-shared/geometry/systems';
import { useRead } from '../../core/queries';
import { extentOfDegrees, fitTo } from '../../map/use-map';
import { onMap } from './placement';
import type { OfRecord } from './use-shape-layers';

/** In metres: room for the next parcel beside the last one. */
const AROUND_THE_LATEST = 40;

export function showShape(map: OlMap, shape: Shape | null): void {
  if (shape) fitTo(map, boundsOf(onMap(shape)));
}

/**
 * Starts at the shape. With none, at the newest one, or else on a basemap, or else where the system is used.
 * `isBlank` says that the map has nothing to find one's way by.
 */
export function useShapeView(
  map: OlMap,
  shape: Shape | null,
  srid: number,
  { profile, entity, field }: OfRecord,
): { isBlank: boolean } {
  const latest = useRead('map.latest', { profile, entity, field }, { enabled: shape === null });
  const basemaps = useRead('basemaps.list', {});
  const isKnown = shape !== null || (!latest.isFetching && !basemaps.isPending);
  const isPlaced = useRef(false);
  const place = useEffectEvent(() => {
    const isInView = shape && isPlaced.current && intersects(boundsOf(onMap(shape)), map.getView().calculateExtent());
    if (shape && !isInView) showShape(map, shape);
    else if (!isPlaced.current && latest.data) fitTo(map, latest.data, AROUND_THE_LATEST);
    else if (!isPlaced.current)
      fitTo(map, extentOfDegrees(basemaps.data?.findLast(({ shown }) => shown)?.bounds ?? requireSystem(srid).area));
    isPlaced.current = true;
  });
  useEffect(() => void (isKnown && place()), [isKnown, shape]);
  return { isBlank: isKnown && !shape && !latest.data && !basemaps.data?.some(({ shown }) => shown) };
}
