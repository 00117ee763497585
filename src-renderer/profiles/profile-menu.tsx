import { Button, Menu, Text } from '@mantine/core';
import {
  IconCheck,
  IconChevronDown,
  IconFileExport,
  IconFileImport,
  IconPencilCog,
  IconPlus,
} from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import type { ProfileSummary } from '../../src-shared/operations/profiles';
import { useLabel } from '../core/app-state';
import { paths } from '../core/paths';
import { useMay } from '../core/rights';
import { showDialog } from '../shell/dialog-store';

export function ProfileMenu({
  profiles,
  current,
}: {
  profiles: ProfileSummary[];
  current: ProfileSummary | undefined;
}): ReactNode {
  const label = useLabel();
  const may = useMay();
  const [, navigate] = useLocation();
  const name = current ? label(current.label) : 'No profile yet';
  return (
    <Menu position="bottom-start" width={260} shadow="md" returnFocus={false}>
      <Menu.Target>
        <Button
          variant="default"
          fullWidth
          justify="space-between"
          px="sm"
          rightSection={<IconChevronDown size={16} />}
          aria-label={`Profile: ${name}`}
        >
          <Text span inherit truncate lh={1.4}>
            {name}
          </Text>
        </Button>
      </Menu.Target>
      <Menu.Dropdown mah="80vh" style={{ overflowY: 'auto' }}>
        {profiles.length > 0 && <Menu.Label>Profiles</Menu.Label>}
        {profiles.map((profile) => (
          <Menu.Item
            key={profile.key}
            rightSection={profile === current && <IconCheck size={16} />}
            onClick={() => navigate(paths.profile(profile.key))}
          >
            {label(profile.label)}
          </Menu.Item>
        ))}
        {current && may('viewDefinitions') && (
          <>
            <Menu.Divider />
            <Menu.Item leftSection={<IconPencilCog size={16} />} onClick={() => navigate(paths.design(current.key))}>
              {may('changeDefinitions') ? 'Design this profile' : 'View its design'}
            </Menu.Item>
            {may('export') && (
              <Menu.Item leftSection={<IconFileExport size={16} />} onClick={() => showDialog('exportProfile')}>
                Export this profile…
              </Menu.Item>
            )}
          </>
        )}
        {may('changeDefinitions') && (
          <>
            {current && <Menu.Divider />}
            <Menu.Item leftSection={<IconFileImport size={16} />} onClick={() => showDialog('importProfile')}>
              Import a profile…
            </Menu.Item>
            <Menu.Item leftSection={<IconPlus size={16} />} onClick={() => showDialog('newProfile')}>
              New profile…
            </Menu.Item>
          </>
        )}
      </Menu.Dropdown>
    </Menu>
  );
}
