import { useQuery } from '@tanstack/react-query';
import { unByKey } from 'ol/Observable.js';
import Feature from 'ol/Feature.js';
import { LineString, Point } from 'ol/geom.js';
import VectorLayer from 'ol/layer/Vector.js';
import type OlMap from 'ol/Map.js';
import { wrapX } from 'ol/coordinate.js';
import VectorSource from 'ol/source/Vector.js';
import { useEffect, useState } from 'react';
import type { MapHit, SceneQuery } from '../../src-shared/operations/map';
import { call } from '../core/call';
import { usePalette } from './palette';
import { useLayer } from './use-map';

const REST_MS = 60;

export function hitAt(map: OlMap, query: SceneQuery, coordinate: number[]): Promise<MapHit | null> {
  const view = map.getView();
  const [x = 0, y = 0] = wrapX([...coordinate], view.getProjection());
  return call('map.hit', { ...query, x, y, resolution: view.getResolution() ?? 1 });
}

/** The record under the pointer, or in the middle of a map that is moved by keys. It is outlined on the map. */
export function usePointedRecord(map: OlMap, query: SceneQuery): MapHit | null {
  const { ink } = usePalette();
  const [place, setPlace] = useState<number[] | null>(null);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const rest = (at: number[] | null): void => {
      clearTimeout(timer);
      timer = setTimeout(() => setPlace(at), REST_MS);
    };
    const leave = (): void => rest(null);
    const byKeys = (): void =>
      rest(map.getTargetElement()?.matches(':focus-visible') ? (map.getView().getCenter() ?? null) : null);
    const keys = [
      map.on('pointermove', ({ coordinate, dragging }) => rest(dragging ? null : coordinate)),
      map.on('moveend', byKeys),
    ];
    const stop = new AbortController();
    map.getViewport()?.addEventListener('pointerleave', leave, stop);
    for (const type of ['focus', 'blur']) map.getTargetElement()?.addEventListener(type, byKeys, stop);
    return () => {
      clearTimeout(timer);
      unByKey(keys);
      stop.abort();
    };
  }, [map]);
  const { data } = useQuery({
    queryKey: ['map.hit', query, place],
    queryFn: () => place && hitAt(map, query, place),
    placeholderData: (previous) => previous,
    gcTime: 0,
  });
  const hit = (place && data) ?? null;

  const [layer] = useState(() => new VectorLayer({ source: new VectorSource() }));
  useLayer(map, layer);
  useEffect(() => {
    const parts = hit?.outline.map((list) => (list.length > 2 ? new LineString(list, 'XY') : new Point(list))) ?? [];
    layer.setStyle({
      'stroke-color': ink,
      'stroke-width': 2.5,
      'circle-radius': 7,
      'circle-stroke-color': ink,
      'circle-stroke-width': 2,
    });
    layer.setSource(new VectorSource({ features: parts.map((part) => new Feature(part)) }));
  }, [layer, hit, ink]);
  return hit;
}
