import { Alert, Button, Group } from '@mantine/core';
import { IconDevices } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { quoted } from '../../src-shared/text/wording';
import { useAct, useRead } from '../core/queries';

/** Stands above every screen once the workspace has been found to be a copy, since its codes then look different. */
export function NewDeviceBanner(): ReactNode {
  const device = useRead('sync.newDevice', {}).data;
  const note = useAct('sync.noteNewDevice');
  if (!device) return null;
  return (
    <Alert color="blue" role="status" radius={0} py={8} px={20} flex="none" icon={<IconDevices size={18} />}>
      <Group wrap="nowrap" justify="space-between">
        <div>
          This workspace has been copied, or restored from a backup. It carries on as a new device,{' '}
          {quoted(device.name)}, with all the records that it had. New codes have the tag {device.tag}, so that none is
          given out twice.
        </div>
        <Button size="compact-sm" variant="default" flex="none" onClick={() => note.mutate({})}>
          Understood
        </Button>
      </Group>
    </Alert>
  );
}
