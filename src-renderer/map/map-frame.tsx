import { ActionIcon } from '@mantine/core';
import { IconFocusCentered, IconMinus, IconPlus } from '@tabler/icons-react';
import type OlMap from 'ol/Map.js';
import { type ComponentProps, type ReactNode, useCallback } from 'react';
import { useBasemapLayers } from './basemap-layers';
import { BasemapsButton } from './basemaps';
import { MapButton } from './map-button';
import classes from './map.module.css';

const ZOOM_MS = 180;

interface Props {
  map: OlMap;
  /** For the element that takes the focus and the keys. */
  surface: ComponentProps<'div'> & { 'aria-label': string; [flag: `data-${string}`]: true | undefined };
  onFit?(): void;
  buttons?: ReactNode;
  children?: ReactNode;
}

/** What every map has: its basemaps with their attribution, zoom buttons and a scale bar. */
export function MapFrame({ map, surface, onFit, buttons, children }: Props): ReactNode {
  const { attribution, problem } = useBasemapLayers(map);
  const attach = useCallback(
    (element: HTMLDivElement) => {
      map.setTarget(element);
      return () => void (map.getTarget() === element && map.setTarget(undefined));
    },
    [map],
  );
  const zoom = (step: number): void =>
    map.getView().animate({ zoom: Math.round(map.getView().getZoom() ?? 0) + step, duration: ZOOM_MS });
  return (
    <div className={classes.frame}>
      <div ref={attach} className={classes.surface} tabIndex={0} role="application" {...surface} />
      <div className={classes.buttons}>
        <ActionIcon.Group orientation="vertical">
          <MapButton label="Zoom in" icon={IconPlus} onClick={() => zoom(1)} />
          <MapButton label="Zoom out" icon={IconMinus} onClick={() => zoom(-1)} />
        </ActionIcon.Group>
        <MapButton label="Zoom to fit" icon={IconFocusCentered} disabled={!onFit} onClick={() => onFit?.()} />
        <BasemapsButton map={map} />
        {buttons}
      </div>
      {children}
      {(problem ?? attribution) && (
        <div className={classes.attribution} role={problem ? 'alert' : undefined} dir="auto">
          {problem ?? attribution}
        </div>
      )}
    </div>
  );
}
