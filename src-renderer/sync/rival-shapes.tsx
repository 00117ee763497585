import '../../src-shared/geometry/load-geodesy';
import { Text } from '@mantine/core';
import { createEmpty, extend } from 'ol/extent.js';
import VectorLayer from 'ol/layer/Vector.js';
import VectorSource from 'ol/source/Vector.js';
import { Circle, Stroke, Style } from 'ol/style.js';
import { type ReactNode, useEffect, useEffectEvent, useMemo, useState } from 'react';
import { boundsOf, type Shape } from '../../src-shared/geometry/shape';
import { MapFrame } from '../map/map-frame';
import { usePalette } from '../map/palette';
import { fitTo, useLayer, useMap } from '../map/use-map';
import { featuresOf } from '../widgets/geometry/features';
import classes from '../widgets/geometry/geometry.module.css';
import { onMap } from '../widgets/geometry/placement';
import { summaryOf } from '../widgets/geometry/shape-summary';
import { type OfRecord, useShapeLayers } from '../widgets/geometry/use-shape-layers';

const NO_MARKS: Shape[] = [];

interface Props {
  label: string;
  of: OfRecord;
  shape: Shape;
  /** Every competing shape, this one too. They must not change while it is shown. */
  all: Shape[];
}

/** One of a conflict's shapes, over the others in dashes. The maps of all of them start at one place and scale. */
export default function RivalShapes({ label, of, shape, all }: Props): ReactNode {
  const map = useMap('form');
  const { warning } = usePalette();
  useShapeLayers(map, of, { shape, withHandles: false, marks: NO_MARKS, isRefused: false });
  const [rivals] = useState(() => all.filter((each) => each !== shape));
  const layer = useMemo(() => {
    const stroke = new Stroke({ color: warning, width: 2, lineDash: [5, 5] });
    const source = new VectorSource({ features: rivals.flatMap((each) => featuresOf(each)) });
    return new VectorLayer({ source, style: new Style({ stroke, image: new Circle({ radius: 7, stroke }) }) });
  }, [rivals, warning]);
  useLayer(map, layer);
  const fit = (): void =>
    fitTo(
      map,
      all.reduce((whole, each) => extend(whole, boundsOf(onMap(each))), createEmpty()),
    );
  const fitAtFirst = useEffectEvent(fit);
  useEffect(() => fitAtFirst(), []);
  return (
    <div className={classes.editor} data-tool="none">
      <MapFrame map={map} surface={{ 'aria-label': `Map of ${label}` }} onFit={fit}>
        {rivals.length > 0 && <div className={classes.advice}>Dashes show what the other side has.</div>}
      </MapFrame>
      <Text size="xs" className={classes.status}>
        {summaryOf(shape)}
      </Text>
    </div>
  );
}
