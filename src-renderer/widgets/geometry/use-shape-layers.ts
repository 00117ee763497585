import type Feature from 'ol/Feature.js';
import VectorLayer from 'ol/layer/Vector.js';
import type OlMap from 'ol/Map.js';
import { unByKey } from 'ol/Observable.js';
import VectorSource from 'ol/source/Vector.js';
import type { StyleLike } from 'ol/style/Style.js';
import { useEffect, useMemo, useState } from 'react';
import { fromMercator } from '../../../src-shared/geometry/mercator';
import type { Bounds, Shape } from '../../../src-shared/geometry/shape';
import { sameJson } from '../../../src-shared/json';
import type { InputOf } from '../../../src-shared/operations/table';
import { useRead } from '../../core/queries';
import { usePalette } from '../../map/palette';
import { useLayer } from '../../map/use-map';
import { featuresOf } from './features';
import { markStyle, neighbourStyle, shapeStyle } from './styles';

export type OfRecord = Omit<InputOf<'map.neighbours'>, 'bounds'>;

export interface ShapeLayers {
  own: VectorSource;
  neighbours: VectorSource;
  /** There are more neighbours in view than can be shown and snapped to. */
  tooMany: boolean;
}

function useFeatures(map: OlMap, features: Feature[], style: StyleLike): VectorSource {
  const [source] = useState(() => new VectorSource());
  const [layer] = useState(() => new VectorLayer({ source }));
  useLayer(map, layer);
  useEffect(() => layer.setStyle(style), [layer, style]);
  useEffect(() => {
    source.clear();
    source.addFeatures(features);
  }, [source, features]);
  return source;
}

/** What is in view once the map has come to rest, in degrees. */
function useBoundsInView(map: OlMap): Bounds | undefined {
  const [bounds, setBounds] = useState<Bounds>();
  useEffect(() => {
    // No `moveend` comes for the first frame of a map that was placed before it was drawn.
    const key = map.on('postrender', () => {
      if (!map.getSize() || map.getView().getAnimating() || map.getView().getInteracting()) return;
      const [west = 0, south = 0, east = 0, north = 0] = map.getView().calculateExtent();
      const now: Bounds = [...fromMercator([west, south]), ...fromMercator([east, north])];
      setBounds((before) => (sameJson(before ?? null, now) ? before : now));
    });
    return () => unByKey(key);
  }, [map]);
  return bounds;
}

interface Shown {
  shape: Shape | null;
  withHandles: boolean;
  marks: Shape[];
  /** The marks show what will stop the save. */
  isRefused: boolean;
}

/** Lays the neighbours, the field's own shape and its marks on the map, in that order. */
export function useShapeLayers(map: OlMap, of: OfRecord, { shape, withHandles, marks, isRefused }: Shown): ShapeLayers {
  const palette = usePalette();
  const bounds = useBoundsInView(map);
  const { data } = useRead(
    'map.neighbours',
    { ...of, bounds: bounds ?? [0, 0, 0, 0] },
    { enabled: bounds !== undefined, keepPrevious: true },
  );
  const neighbours = useFeatures(
    map,
    useMemo(() => data?.neighbours.flatMap((each) => featuresOf(each.shape, { ...each })) ?? [], [data]),
    useMemo(() => neighbourStyle(palette), [palette]),
  );
  const own = useFeatures(
    map,
    useMemo(() => featuresOf(shape), [shape]),
    useMemo(() => shapeStyle(palette, withHandles), [palette, withHandles]),
  );
  useFeatures(
    map,
    useMemo(() => marks.flatMap((mark) => featuresOf(mark)), [marks]),
    useMemo(() => markStyle(isRefused ? palette.fault : palette.warning), [palette, isRefused]),
  );
  return { own, neighbours, tooMany: data?.tooMany ?? false };
}
