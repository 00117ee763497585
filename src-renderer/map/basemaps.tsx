import { Button, Checkbox, Group, Modal, Stack, Text } from '@mantine/core';
import { IconStack2 } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { intersects } from 'ol/extent.js';
import type OlMap from 'ol/Map.js';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { Progress } from '../../src-shared/operations/jobs';
import type { Basemap } from '../../src-shared/operations/map';
import { call } from '../core/call';
import { queryClient, useAct, useRead } from '../core/queries';
import { sendFile } from '../core/transfer';
import { wasCancelled } from '../core/use-job';
import { FileDrop } from '../parts/file-drop';
import { JobProgress } from '../parts/job-progress';
import { ErrorNote, Pending } from '../parts/states';
import { useReturnFocus } from '../parts/use-return-focus';
import { MapButton } from './map-button';
import { extentOfDegrees, fitTo } from './use-map';

const refresh = (): void => void queryClient.invalidateQueries({ queryKey: ['basemaps.list'] });

function about({ tiles, minZoom, maxZoom, bytes }: Basemap): string {
  const megabytes = Math.max(0.1, bytes / 2 ** 20).toLocaleString('en', { maximumFractionDigits: 1 });
  return `${tiles === 'raster' ? 'Pictures' : 'Vector'} · zoom ${minZoom} to ${maxZoom} · ${megabytes} MB`;
}

function BasemapRow({ basemap, onGo }: { basemap: Basemap; onGo(): void }): ReactNode {
  const { id, name, shown } = basemap;
  const [isAsking, setAsking] = useState(false);
  const show = useAct('basemaps.show', { onDone: refresh });
  const remove = useAct('basemaps.remove', { onDone: refresh });
  return (
    <Group gap={4} wrap="nowrap" role="group" aria-label={name}>
      <Checkbox
        flex={1}
        label={<bdi>{name}</bdi>}
        description={isAsking ? 'The workspace’s copy of the file will be deleted. No record changes.' : about(basemap)}
        checked={shown}
        onChange={() => show.mutate({ id, shown: !shown })}
      />
      <Button
        variant="subtle"
        color="gray"
        size="compact-sm"
        flex="none"
        onClick={isAsking ? () => setAsking(false) : onGo}
      >
        {isAsking ? 'Keep' : 'Go there'}
      </Button>
      <Button
        variant={isAsking ? 'filled' : 'subtle'}
        color={isAsking ? 'red' : 'gray'}
        size="compact-sm"
        flex="none"
        loading={remove.isPending}
        onClick={() => (isAsking ? remove.mutate({ id }) : setAsking(true))}
      >
        {isAsking ? 'Delete the file' : 'Remove'}
      </Button>
    </Group>
  );
}

function BasemapsDialog({ map, onClose }: { map: OlMap; onClose(): void }): ReactNode {
  useReturnFocus();
  const list = useRead('basemaps.list', {});
  const [progress, setProgress] = useState<Progress | null>(null);
  const isWanted = useRef(true);
  useEffect(() => () => void (isWanted.current = false), []);
  const add = useMutation({
    async mutationFn(chosen: File) {
      const id = crypto.randomUUID();
      isWanted.current = true;
      const onProgress = (done: number): boolean => {
        setProgress({ label: `Copying ${chosen.name}`, done, total: chosen.size });
        return isWanted.current;
      };
      const file = await sendFile(chosen, { id, onProgress }).catch(async (error: unknown) => {
        await call('transfers.discard', { id });
        throw error;
      });
      return call('basemaps.add', { file });
    },
    onSuccess: refresh,
  });
  const isElsewhere = add.data && !intersects(extentOfDegrees(add.data.bounds), map.getView().calculateExtent());
  return (
    <Modal opened title="Basemaps" size={560} onClose={onClose} closeOnClickOutside={!add.isPending}>
      <Stack gap="sm">
        {!list.data && <Pending query={list} />}
        {list.data?.length === 0 && (
          <Text c="dimmed">
            There is no basemap yet. Add a file of imagery or streets, and every map shows it, with no network.
          </Text>
        )}
        {list.data?.map((basemap) => (
          <BasemapRow
            key={basemap.id}
            basemap={basemap}
            onGo={() => {
              fitTo(map, extentOfDegrees(basemap.bounds));
              map.getView().setZoom(Math.max(map.getView().getZoom() ?? 0, basemap.minZoom));
              onClose();
            }}
          />
        ))}
        {isElsewhere && list.data?.some(({ id }) => id === add.data.id) && (
          <Text c="dimmed" role="status">
            The new basemap covers another place than the one in view.
          </Text>
        )}
        {add.isPending ? (
          <JobProgress progress={progress} onCancel={() => (isWanted.current = false)} />
        ) : (
          <FileDrop
            title="Add a basemap"
            about="An MBTiles or PMTiles file, of pictures or vectors. It is copied into the workspace."
            accept=".mbtiles,.pmtiles"
            onFile={add.mutate}
          />
        )}
        <ErrorNote error={wasCancelled(add.error) ? null : add.error} />
      </Stack>
    </Modal>
  );
}

export function BasemapsButton({ map }: { map: OlMap }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <MapButton label="Basemaps" icon={IconStack2} onClick={() => setOpen(true)} />
      {isOpen && <BasemapsDialog map={map} onClose={() => setOpen(false)} />}
    </>
  );
}
