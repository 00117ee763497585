import { Badge, Button, Group, SimpleGrid, Stack, Text, ThemeIcon, Title } from '@mantine/core';
import { IconDeviceFloppy, IconDeviceLaptop, IconPlus } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { DeviceRow, SyncStatus } from '../../src-shared/operations/sync';
import { Section } from '../backups/section';
import { useAppState } from '../core/app-state';
import { useMay } from '../core/rights';
import { showDialog } from '../shell/dialog-store';
import { RenameDialog, RevokeDialog } from './device-dialogs';
import { hasOthers, onlyHereText } from './device-facts';
import { type DeviceAction, DeviceTable } from './device-table';
import { ExportDialog } from './export-dialog';
import { ImportFiles } from './import-files';
import { InviteDialog } from './invite-dialog';
import { NetworkSection } from './network-section';
import { WaitingNote } from './reports';
import { UnpublishedExtensions } from './unpublished-extensions';

function ThisDevice({ status, onRename }: { status: SyncStatus; onRename?(): void }): ReactNode {
  const { own } = status;
  return (
    <Group component="section" aria-label="This device" wrap="nowrap" gap="sm">
      <ThemeIcon variant="light" size={44} radius="md">
        <IconDeviceLaptop size={24} stroke={1.5} />
      </ThemeIcon>
      <Stack gap={2} flex={1} miw={0}>
        <Group gap={8}>
          <Title order={2} size="h4" style={{ overflowWrap: 'anywhere' }}>
            This device is <bdi>{own.name}</bdi>
          </Title>
          {own.tag && <Badge>Tag {own.tag}</Badge>}
          {own.administers && <Badge color="gray">Administrator’s</Badge>}
          {own.isRevoked && <Badge color="red">Revoked</Badge>}
        </Group>
        <Text>
          {hasOthers(status) ? onlyHereText(own) : 'Everything in this workspace is only here.'}{' '}
          <Text span inherit c="dimmed">
            {own.tag
              ? 'Its tag goes into the codes that it gives out, so that no two devices give the same.'
              : 'As the first device, it puts no tag into the codes that it gives out.'}
          </Text>
        </Text>
      </Stack>
      {onRename && (
        <Button variant="default" flex="none" aria-label="Rename this device" onClick={onRename}>
          Rename…
        </Button>
      )}
    </Group>
  );
}

export function ExchangeTab({ status }: { status: SyncStatus }): ReactNode {
  const may = useMay();
  const { user, folder } = useAppState();
  const isAdmin = user.role === 'admin';
  const [open, setOpen] = useState<{ action: DeviceAction | 'invite'; device?: DeviceRow } | null>(null);
  const close = (): void => setOpen(null);
  const isAlone = status.others.length === 0;

  const devices = (
    <Section
      key="devices"
      title={isAlone ? 'This is the only device so far' : 'Other devices'}
      about={
        isAlone
          ? 'Several laptops can keep one registry. Each works with no network, and they exchange their changes whenever they can. Nothing that anyone entered is lost.'
          : 'A change counts as unsent until word has come back that it arrived. Changes also travel on through other devices.'
      }
      actions={
        <>
          {isAlone && folder !== null && (
            <Button variant="default" onClick={() => showDialog('joinRegistry')}>
              Join a registry…
            </Button>
          )}
          {isAdmin && (
            <Button
              variant={isAlone ? 'filled' : 'default'}
              leftSection={<IconPlus size={16} />}
              onClick={() => setOpen({ action: 'invite' })}
            >
              Invite a device…
            </Button>
          )}
        </>
      }
    >
      {isAlone && !isAdmin && <Text>An administrator can invite another laptop.</Text>}
      {!isAlone && <DeviceTable status={status} onAction={(action, device) => setOpen({ action, device })} />}
    </Section>
  );
  const ways = may('sync') && (
    <SimpleGrid key="ways" cols={{ base: 1, md: 2 }}>
      <Section
        title="By file"
        about="Carry files both ways on a USB stick."
        actions={
          <Button leftSection={<IconDeviceFloppy size={16} />} onClick={() => setOpen({ action: 'export' })}>
            Save a sync file…
          </Button>
        }
      >
        <ImportFiles />
      </Section>
      <NetworkSection remembered={status.address} />
    </SimpleGrid>
  );

  return (
    <Stack maw={1280}>
      <ThisDevice
        status={status}
        onRename={isAdmin ? () => setOpen({ action: 'rename', device: status.own }) : undefined}
      />
      <WaitingNote waiting={status.waiting} />
      <UnpublishedExtensions />
      {isAlone ? [devices, ways] : [ways, devices]}
      {open?.action === 'invite' && <InviteDialog status={status} onClose={close} />}
      {open?.action === 'export' && <ExportDialog others={status.others} device={open.device?.id} onClose={close} />}
      {open?.action === 'rename' && open.device && <RenameDialog device={open.device} onClose={close} />}
      {open?.action === 'revoke' && open.device && <RevokeDialog device={open.device} onClose={close} />}
    </Stack>
  );
}
