import { Alert, Anchor } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useAppState } from '../core/app-state';
import { paths } from '../core/paths';
import { useRead } from '../core/queries';

/** Stands above every screen once damage has been met in the open workspace. */
export function DamageBanner(): ReactNode {
  const { user } = useAppState();
  if (typeof useRead('backups.damage', {}).data !== 'string') return null;
  return (
    <Alert color="red" radius={0} py={8} px={20} flex="none" icon={<IconAlertTriangle size={18} />}>
      The database of this workspace is damaged, and what is saved now may be lost.{' '}
      {user.role === 'admin' ? (
        <Anchor component={Link} href={paths.backups} inherit c="inherit" underline="always">
          Verify it, and restore a backup.
        </Anchor>
      ) : (
        'Tell an administrator.'
      )}
    </Alert>
  );
}
