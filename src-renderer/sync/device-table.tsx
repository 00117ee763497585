import { ActionIcon, Badge, Button, Group, Menu, Pagination, Text, TextInput } from '@mantine/core';
import { IconDots, IconSearch } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { DeviceRow, SyncStatus } from '../../src-shared/operations/sync';
import { fold } from '../../src-shared/text/fold';
import { counted, term } from '../../src-shared/text/wording';
import { PlainTable } from '../accounts/plain-table';
import { useAppState, useMoment } from '../core/app-state';
import { useMay } from '../core/rights';
import { takesFiles } from './device-facts';

const PAGE = 15;

export type DeviceAction = 'export' | 'rename' | 'revoke';

function Name({ device: { name, kind, administers, isRevoked } }: { device: DeviceRow }): ReactNode {
  return (
    <Group gap={6}>
      <Text fw={500} c={isRevoked ? 'dimmed' : undefined} style={{ overflowWrap: 'anywhere' }}>
        <bdi>{name}</bdi>
      </Text>
      {isRevoked && <Badge color="red">Revoked</Badge>}
      {!isRevoked && kind === 'invitation' && <Badge color="blue">Invited</Badge>}
      {!isRevoked && kind === 'hub' && <Badge color="gray">Hub</Badge>}
      {!isRevoked && administers && <Badge color="gray">Administrator’s</Badge>}
    </Group>
  );
}

function unsentText({ isRevoked, unsent, isOnItsWay }: DeviceRow): string {
  if (isRevoked) return '–';
  if (unsent === null) return 'Not known';
  if (unsent === 0) return 'Nothing';
  return isOnItsWay ? `${counted(unsent, 'change')}, in a file for it` : counted(unsent, 'change');
}

interface Props {
  status: SyncStatus;
  onAction(action: DeviceAction, device: DeviceRow): void;
}

export function DeviceTable({ status: { own, others }, onAction }: Props): ReactNode {
  const moment = useMoment();
  const may = useMay();
  const isAdmin = useAppState().user.role === 'admin';
  const [search, setSearch] = useState('');
  const [wantedPage, setPage] = useState(1);
  const found = others.filter(({ name, tag }) => fold(`${name} ${tag}`).includes(fold(search.trim())));
  const pages = Math.ceil(found.length / PAGE);
  const page = Math.max(1, Math.min(wantedPage, pages));

  const lastSeen = ({ lastSeen: seen, lastChange, kind }: DeviceRow): string => {
    if (seen) return moment(seen);
    if (lastChange) return `Last worked on ${moment(lastChange)}`;
    return kind === 'invitation' ? 'Not heard from yet' : 'Only through other devices';
  };
  const actions = (device: DeviceRow): ReactNode => (
    <Group gap={4} justify="flex-end" wrap="nowrap" mih={28}>
      {may('sync') && takesFiles(device) && (
        <Button
          size="compact-sm"
          variant="subtle"
          aria-label={`Save a file for ${device.name}`}
          onClick={() => onAction('export', device)}
        >
          Save a file…
        </Button>
      )}
      {isAdmin && !device.isRevoked && (
        <Menu position="bottom-end" shadow="md">
          <Menu.Target>
            <ActionIcon variant="subtle" color="gray" aria-label={`More for ${device.name}`}>
              <IconDots size={16} />
            </ActionIcon>
          </Menu.Target>
          <Menu.Dropdown>
            <Menu.Item onClick={() => onAction('rename', device)}>Rename…</Menu.Item>
            <Menu.Item disabled={!own.administers} onClick={() => onAction('revoke', device)}>
              {own.administers ? 'Revoke…' : 'Revoke (only on an administrator’s device)'}
            </Menu.Item>
          </Menu.Dropdown>
        </Menu>
      )}
    </Group>
  );

  return (
    <>
      {others.length > PAGE && (
        <Group justify="space-between">
          <TextInput
            role="searchbox"
            aria-label="Find a device"
            placeholder="Find by name or tag"
            w={260}
            leftSection={<IconSearch size={16} />}
            value={search}
            onChange={(event) => {
              setSearch(event.currentTarget.value);
              setPage(1);
            }}
          />
          <Text c="dimmed" role="status" flex={1}>
            {counted(found.length, 'device')}
          </Text>
          {pages > 1 && (
            <Pagination
              size="sm"
              total={pages}
              value={page}
              onChange={setPage}
              getControlProps={(control) => ({ 'aria-label': `The ${term(control)} page` })}
            />
          )}
        </Group>
      )}
      <PlainTable
        label="Other devices"
        columns={['Device', 'Tag', 'Unsent to it', 'Last seen', '']}
        rows={found
          .slice((page - 1) * PAGE, page * PAGE)
          .map((device) => [
            device.id,
            <Name key="name" device={device} />,
            (device.kind === 'laptop' && device.tag) || '–',
            unsentText(device),
            lastSeen(device),
            actions(device),
          ])}
      />
    </>
  );
}
