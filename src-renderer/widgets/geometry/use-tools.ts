import { buffer } from 'ol/extent.js';
import type Feature from 'ol/Feature.js';
import Draw from 'ol/interaction/Draw.js';
import Modify from 'ol/interaction/Modify.js';
import Snap from 'ol/interaction/Snap.js';
import { primaryAction } from 'ol/events/condition.js';
import type OlMap from 'ol/Map.js';
import { unByKey } from 'ol/Observable.js';
import { useEffect, useEffectEvent, useRef, useState } from 'react';
import {
  GEOMETRY_TYPES,
  type GeometryType,
  kindOf,
  type Position,
  positionsOf,
  type Shape,
} from '../../../src-shared/geometry/shape';
import { usePalette } from '../../map/palette';
import { geometryOf } from './features';
import { withHole, withoutPartAt, withPart } from './part-edits';
import { fromDrawing, withHeightsOf } from './placement';
import { shapeStyle } from './styles';
import type { ShapeLayers } from './use-shape-layers';

const REACH_PIXELS = 10;

const reachOn = (map: OlMap): number => REACH_PIXELS * (map.getView().getResolution() ?? 1);

/** `none` is for a field that cannot be changed. */
export type Tool = 'none' | 'move' | 'draw' | 'hole' | 'erase';

interface Setup {
  tool: Tool;
  type: GeometryType;
  srid: number;
  shape: Shape | null;
  snaps: boolean;
  traces: boolean;
  onEdit(shape: Shape | null): void;
}

export interface Sketch {
  /** A line or outline has been started. */
  isStarted: boolean;
  /** It does nothing while there are too few corners. */
  finish(): void;
  takeBack(): void;
}

/** Gives the pointer its work on the map. */
export function useTools(map: OlMap, { own, neighbours }: ShapeLayers, setup: Setup): Sketch {
  const { tool, type, srid, shape, snaps, traces, onEdit } = setup;
  const palette = usePalette();
  const drawing = useRef<Draw>(null);
  const [sketched, setSketched] = useState<Feature | null>(null);
  /** Every neighbour that was in view while drawing: the first corners may have left the view by the end. */
  const seen = useRef(new Map<unknown, Feature>());
  const look = useEffectEvent(() =>
    neighbours.forEachFeature((feature) => void seen.current.set(feature.get('key'), feature)),
  );

  const onDrawn = useEffectEvent((feature: Feature | undefined) => {
    look();
    const around = buffer(feature?.getGeometry()?.getExtent() ?? [0, 0, 0, 0], 1);
    const near = [...seen.current.values()].filter((each) => each.getGeometry()?.intersectsExtent(around));
    seen.current.clear();
    const drawn = fromDrawing(
      geometryOf(feature),
      srid,
      shape,
      near.map((each) => each.get('shape') as Shape),
    );
    if (tool === 'draw') onEdit(withPart(shape, drawn, type));
    else if (shape) onEdit(tool === 'hole' ? withHole(shape, drawn) : withHeightsOf(shape, drawn));
  });
  const onErase = useEffectEvent((place: number[]) => {
    const rest = shape && withoutPartAt(shape, place, reachOn(map));
    if (rest !== shape) onEdit(rest);
  });

  useEffect(() => {
    if (tool !== 'draw' && tool !== 'hole') return;
    const draw = new Draw({
      type: GEOMETRY_TYPES[kindOf(type)],
      style: shapeStyle(palette, true),
      traceSource: neighbours,
      condition: primaryAction,
      freehandCondition: () => false,
      stopClick: true,
    });
    draw.on('drawstart', ({ feature }) => setSketched(feature));
    draw.on('drawabort', () => setSketched(null));
    draw.on('drawend', ({ feature }) => onDrawn(feature));
    const key = map.on('movestart', () => look());
    map.addInteraction(draw);
    drawing.current = draw;
    return () => {
      unByKey(key);
      map.removeInteraction(draw);
      drawing.current = null;
      setSketched(null);
    };
  }, [map, neighbours, tool, type, palette]);
  useEffect(() => drawing.current?.setTrace(traces && snaps), [traces, snaps, tool, palette]);

  useEffect(() => {
    if (tool === 'erase') {
      const key = map.on('click', ({ coordinate }) => onErase(coordinate));
      return () => unByKey(key);
    }
    if (tool !== 'move') return;
    const modify = new Modify({ source: own, style: shapeStyle(palette, false), pixelTolerance: REACH_PIXELS });
    modify.on('modifyend', ({ features }) => onDrawn(features.item(0)));
    const removeCorner = (event: MouseEvent): void => {
      event.preventDefault();
      const [x = 0, y = 0] = map.getEventCoordinate(event);
      const corners = own.getFeatures().flatMap((feature) => positionsOf(geometryOf(feature)));
      const distance = ([atX, atY]: Position): number => Math.hypot(atX - x, atY - y);
      const [nearest] = corners.sort((a, b) => distance(a) - distance(b));
      if (nearest && distance(nearest) < reachOn(map)) modify.removePoint(nearest);
    };
    map.addInteraction(modify);
    map.getViewport()?.addEventListener('contextmenu', removeCorner);
    return () => {
      map.removeInteraction(modify);
      map.getViewport()?.removeEventListener('contextmenu', removeCorner);
    };
  }, [map, own, tool, palette]);

  // The interaction that was added last sees each event first, so this follows every change of the others.
  useEffect(() => {
    if (!snaps || tool === 'none' || tool === 'erase') return;
    const all = (tool === 'move' ? [neighbours] : [neighbours, own]).map(
      (source) => new Snap({ source, pixelTolerance: REACH_PIXELS }),
    );
    for (const snap of all) map.addInteraction(snap);
    return () => all.forEach((snap) => map.removeInteraction(snap));
  }, [map, own, neighbours, snaps, tool, type, palette]);

  const finish = (): void => {
    // The sketch also holds the pointer's place, and an outline its first corner again.
    const needed = kindOf(type) === 'polygon' ? 5 : 3;
    if (sketched && positionsOf(geometryOf(sketched)).length >= needed) drawing.current?.finishDrawing();
  };
  return { isStarted: sketched !== null, finish, takeBack: () => drawing.current?.removeLastPoint() };
}
