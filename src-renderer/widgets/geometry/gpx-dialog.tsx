import { Badge, Button, Checkbox, Group, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactNode, useMemo, useState } from 'react';
import { asType, shapeText } from '../../../src-shared/geometry/field-value';
import type { GpxItem } from '../../../src-shared/geometry/gpx';
import { shapeFromGpx } from '../../../src-shared/geometry/gpx-shapes';
import { placeIn } from '../../../src-shared/geometry/range';
import { type GeometryType, isMulti, kindOf, type Shape, WGS_84 } from '../../../src-shared/geometry/shape';
import { GPX_LIMIT } from '../../../src-shared/operations/map';
import { humanise, term } from '../../../src-shared/text/wording';
import { call } from '../../core/call';
import { base64Of } from '../../core/read-file';
import { FileDrop } from '../../parts/file-drop';
import { FormDialog } from '../../parts/form-dialog';
import classes from './geometry.module.css';
import { attempt, TrialLine } from './trial';

const ROW_HEIGHT = 30;

const ADVICE = {
  point: 'Tick a waypoint.',
  line: 'Tick a track or a route, or else waypoints in the order in which the line passes them.',
  polygon: 'Tick the track that was walked around it, or else its corners in order.',
};

function Items({
  items,
  chosen,
  onToggle,
}: {
  items: GpxItem[];
  chosen: GpxItem[];
  onToggle(item: GpxItem): void;
}): ReactNode {
  const [scroller, setScroller] = useState<HTMLDivElement | null>(null);
  const rows = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller,
    estimateSize: () => ROW_HEIGHT,
    overscan: 10,
  });
  return (
    <div ref={setScroller} className={classes.items} role="group" aria-label="In the file">
      <div style={{ height: rows.getTotalSize() }}>
        {rows.getVirtualItems().map(({ index, start }) => {
          const item = items[index] as GpxItem;
          const order = chosen.indexOf(item) + 1;
          return (
            <Group key={index} pos="absolute" top={start} h={ROW_HEIGHT} w="100%" px="xs" gap="xs" wrap="nowrap">
              <Checkbox
                label={<bdi>{item.name || `${term(humanise(item.kind))} ${index + 1}`}</bdi>}
                checked={order > 0}
                onChange={() => onToggle(item)}
              />
              {order > 0 && chosen.length > 1 && (
                <Badge size="sm" flex="none">
                  {order}
                </Badge>
              )}
              <Text size="xs" c="dimmed" ml="auto" flex="none">
                {term(humanise(item.kind))} · {shapeText({ srid: WGS_84, ...item.geometry })}
              </Text>
            </Group>
          );
        })}
      </div>
    </div>
  );
}

interface Props {
  type: GeometryType;
  srid: number;
  onDone(shape: Shape): void;
  onClose(): void;
}

export function GpxDialog({ type, srid, onDone, onClose }: Props): ReactNode {
  const kind = kindOf(type);
  const [chosen, setChosen] = useState<GpxItem[]>([]);
  const read = useMutation({
    async mutationFn(file: File) {
      const all = await call('map.readGpx', { name: file.name, base64: await base64Of(file, GPX_LIMIT) });
      return kind === 'point' ? all.filter((item) => item.kind === 'waypoint') : all;
    },
    onSettled: (items) => setChosen(items?.length === 1 ? items : []),
  });
  const items = read.data;
  const waypoints = items?.filter((item) => item.kind === 'waypoint') ?? [];
  const trial = useMemo(
    () =>
      attempt(() => {
        const geometry = shapeFromGpx(chosen, kind, isMulti(type));
        return geometry && placeIn(asType(geometry, type), WGS_84, srid);
      }),
    [chosen, kind, type, srid],
  );
  const toggle = (item: GpxItem): void => {
    const isCorner = (each: GpxItem): boolean => kind !== 'point' && each.kind === 'waypoint';
    const kept = isMulti(type) ? chosen : chosen.filter((each) => isCorner(each) && isCorner(item));
    setChosen(chosen.includes(item) ? chosen.filter((each) => each !== item) : [...kept, item]);
  };
  return (
    <FormDialog
      title="From a GPX file"
      action="Use these"
      size={620}
      ready={Boolean(trial.shape)}
      work={read}
      onSubmit={() => {
        if (trial.shape) onDone(trial.shape);
        onClose();
      }}
      onClose={onClose}
    >
      <FileDrop
        title={items ? (read.variables?.name ?? '') : 'Choose a GPX file'}
        about={items ? 'Click to choose another file.' : 'Waypoints, routes and tracks from a GPS receiver.'}
        accept=".gpx"
        onFile={read.mutate}
      />
      {items?.length === 0 && (
        <Text c="dimmed">This file has no {kind === 'point' ? 'waypoints' : 'waypoints, routes or tracks'}.</Text>
      )}
      {items && items.length > 0 && (
        <>
          <Items items={items} chosen={chosen} onToggle={toggle} />
          <Group align="flex-start" justify="space-between" wrap="nowrap">
            <TrialLine trial={trial} blank={ADVICE[kind]} />
            {type !== 'Point' && waypoints.length > 1 && (
              <Button
                variant="subtle"
                size="compact-sm"
                flex="none"
                onClick={() => setChosen(chosen.length > 0 ? [] : waypoints)}
              >
                {chosen.length > 0 ? 'Untick all' : 'Tick all waypoints'}
              </Button>
            )}
          </Group>
        </>
      )}
    </FormDialog>
  );
}
