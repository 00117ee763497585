import { Button, Menu, Text, UnstyledButton } from '@mantine/core';
import { IconDatabaseImport, IconDevices, IconFolderOpen, IconFolderPlus, IconSelector } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useAppState } from '../core/app-state';
import { useAct, useRead } from '../core/queries';
import { showDialog } from '../shell/dialog-store';
import classes from './workspaces.module.css';

function Choices(): ReactNode {
  const recent = useRead('app.places', {}).data?.recent ?? [];
  const open = useAct('workspace.open');
  return (
    <Menu.Dropdown>
      {recent.length > 0 && <Menu.Label>Switch to</Menu.Label>}
      {recent.map(({ name, folder }) => (
        <Menu.Item key={folder} onClick={() => open.mutate({ folder })}>
          {name}
          <Text size="xs" c="dimmed" truncate maw={280}>
            {folder}
          </Text>
        </Menu.Item>
      ))}
      {recent.length > 0 && <Menu.Divider />}
      <Menu.Item leftSection={<IconFolderPlus size={16} />} onClick={() => showDialog('newWorkspace')}>
        New workspace…
      </Menu.Item>
      <Menu.Item leftSection={<IconFolderOpen size={16} />} onClick={() => showDialog('openWorkspace')}>
        Open workspace…
      </Menu.Item>
      <Menu.Item leftSection={<IconDatabaseImport size={16} />} onClick={() => showDialog('restoreWorkspace')}>
        New workspace from a backup…
      </Menu.Item>
      <Menu.Item leftSection={<IconDevices size={16} />} onClick={() => showDialog('joinRegistry')}>
        Join a registry…
      </Menu.Item>
    </Menu.Dropdown>
  );
}

/** Each workspace has its own accounts, so another can be opened without signing in to this one. */
export function OtherWorkspaces(): ReactNode {
  return (
    <Menu width={320} shadow="md" returnFocus={false}>
      <Menu.Target>
        <Button variant="subtle" color="gray" size="compact-sm" fw={500}>
          Another workspace
        </Button>
      </Menu.Target>
      <Choices />
    </Menu>
  );
}

export function WorkspaceMenu(): ReactNode {
  const { settings, folder } = useAppState();
  const name = (
    <>
      <img src="/icon.svg" alt="" width={30} height={30} />
      <div className={classes.names}>
        <Text size="xs" c="dimmed">
          Workspace
        </Text>{' '}
        <Text fw={600} truncate lh={1.2}>
          {settings.workspaceName}
        </Text>
      </div>
    </>
  );
  if (folder === null) return <div className={classes.switcher}>{name}</div>;
  return (
    <Menu position="bottom-start" width={320} offset={{ mainAxis: -6, crossAxis: 10 }} shadow="md" returnFocus={false}>
      <Menu.Target>
        <UnstyledButton className={classes.switcher} aria-label={`Workspace: ${settings.workspaceName}`}>
          {name}
          <IconSelector size={16} />
        </UnstyledButton>
      </Menu.Target>
      <Choices />
    </Menu>
  );
}
