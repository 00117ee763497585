import { Paper, Text } from '@mantine/core';
import { IconMapOff } from '@tabler/icons-react';
import { unByKey } from 'ol/Observable.js';
import type { State } from 'ol/View.js';
import { type ReactNode, useEffect, useEffectEvent, useMemo } from 'react';
import type { FieldOf } from '../../src-shared/fields/catalogue';
import { GEOMETRY_TYPES, kindOf } from '../../src-shared/geometry/shape';
import type { SceneQuery } from '../../src-shared/operations/map';
import type { ListQuery, ListRow, ViewDefinition } from '../../src-shared/operations/records';
import { useLabel } from '../core/app-state';
import type { EntityView } from '../core/entity-view';
import { useRead } from '../core/queries';
import { Empty, Pending } from '../parts/states';
import { toastError } from '../parts/toast';
import { MapFrame } from './map-frame';
import { canColour, MapLegend } from './map-legend';
import classes from './map.module.css';
import { fitTo, useMap } from './use-map';
import { hitAt, usePointedRecord } from './use-pointed-record';
import { useRecordTiles } from './use-record-tiles';

const CLOSER = 3;

/** Where each list's map was left, and for which records, so that the way back from a record leads there. */
const left = new Map<string, Pick<State, 'center' | 'resolution'> & { scope: string }>();

interface Props {
  view: EntityView;
  /** The list's own address. */
  path: string;
  layers: [FieldOf<'geometry'>, ...FieldOf<'geometry'>[]];
  query: ListQuery;
  total: number;
  settings: ViewDefinition['map'];
  onSettings(settings: ViewDefinition['map']): void;
  onOpen(record: Pick<ListRow, 'opens'>): void;
}

/** A list's records on a map. */
export default function RecordMap({
  view,
  path,
  layers,
  query: { search, filters, bin },
  total,
  settings,
  onSettings,
  onOpen,
}: Props): ReactNode {
  const label = useLabel();
  const map = useMap('screen');
  const field = layers.find(({ key }) => key === settings?.field) ?? layers[0];
  const colourBy = view.fields.find((each) => each.key === settings?.colourBy && canColour(each))?.key;
  const scope = JSON.stringify({ ...view.where, field: field.key, search, filters, bin });
  const query = useMemo((): SceneQuery => ({ ...(JSON.parse(scope) as SceneQuery), colourBy }), [scope, colourBy]);
  const reading = useRead('map.overview', query, { keepPrevious: true });
  const overview = reading.isPlaceholderData ? undefined : reading.data;
  const extent = overview?.extent;
  useRecordTiles(map, query, kindOf(GEOMETRY_TYPES[field.shape]), overview);
  const pointed = usePointedRecord(map, query);

  const hasExtent = Boolean(extent);
  const settle = useEffectEvent(() => {
    const last = left.get(path);
    if (last?.scope !== scope) return extent && fitTo(map, extent);
    map.getView().setCenter(last.center);
    map.getView().setResolution(last.resolution);
  });
  useEffect(() => {
    if (!hasExtent) return;
    settle();
    const remember = (): void => void left.set(path, { ...map.getView().getState(), scope });
    const key = map.getView().on('change', remember);
    return () => unByKey(key);
  }, [map, path, scope, hasExtent]);

  const choose = (center: number[] | undefined): void => {
    if (!center) return;
    hitAt(map, query, center).then((hit) => {
      if (hit?.isTiny) map.getView().animate({ center, zoom: (map.getView().getZoom() ?? 0) + CLOSER, duration: 250 });
      else if (hit) onOpen(hit);
    }, toastError);
  };
  const onClick = useEffectEvent(choose);
  useEffect(() => {
    const key = map.on('singleclick', ({ coordinate }) => onClick(coordinate));
    return () => unByKey(key);
  }, [map]);

  return (
    <div className={classes.screen} data-pointing={pointed ? true : undefined}>
      <MapFrame
        map={map}
        surface={{
          'aria-label': `Map of ${view.label}. Arrows move it, plus and minus zoom, and Enter opens the record in the middle.`,
          onKeyDown: ({ key }) => key === 'Enter' && choose(map.getView().getCenter()),
        }}
        onFit={extent ? () => fitTo(map, extent) : undefined}
      >
        {(!reading.data || reading.error) && (
          <div className={classes.cover}>
            <Pending query={reading} />
          </div>
        )}
        {overview?.count === 0 && (
          <div className={classes.cover}>
            <Empty
              icon={IconMapOff}
              title="None of these records is on the map yet"
              text={`Open a record and fill in ${label(field.label)}, or import a file of shapes.`}
            />
          </div>
        )}
        <MapLegend
          fields={view.fields}
          shown={field}
          colourBy={colourBy}
          overview={reading.data}
          isLoading={reading.isFetching}
          total={total}
          onChange={(change) => onSettings({ ...settings, ...change })}
        />
        <div role="status">
          {pointed && (
            <Paper className={classes.pointed} shadow="sm" withBorder>
              <Text fw={600} truncate dir="auto">
                {pointed.title}
              </Text>
              <Text size="xs" c="dimmed" truncate>
                {pointed.details.join(' · ')}
              </Text>
            </Paper>
          )}
        </div>
      </MapFrame>
    </div>
  );
}
