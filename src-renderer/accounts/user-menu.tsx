import { Avatar, Menu, Text, UnstyledButton } from '@mantine/core';
import { IconKey, IconLifebuoy, IconLock, IconLogout } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { ROLE_NAMES } from '../../src-shared/accounts/rights';
import { useAppState } from '../core/app-state';
import { useAct } from '../core/queries';
import classes from './accounts.module.css';
import { ChangePasswordDialog, RecoveryDialog } from './own-dialogs';
import { lockNow } from './use-idle-lock';

export function UserMenu(): ReactNode {
  const { user } = useAppState();
  const [open, setOpen] = useState<'password' | 'recovery' | null>(null);
  const close = (): void => setOpen(null);
  const signOut = useAct('auth.signOut', {
    onDone() {
      history.replaceState(null, '', '#/');
      location.reload();
    },
  });
  return (
    <>
      <Menu position="top-start" width={240} shadow="md" returnFocus={false}>
        <Menu.Target>
          <UnstyledButton className={classes.user}>
            <Avatar name={user.name} size={28} color="pine" variant="filled" aria-hidden />
            <div style={{ minWidth: 0 }}>
              <Text fw={500} lh={1.2} truncate>
                {user.name}
              </Text>{' '}
              <Text size="xs" c="dimmed" lh={1.2}>
                {ROLE_NAMES[user.role]}
              </Text>
            </div>
          </UnstyledButton>
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Label style={{ overflowWrap: 'anywhere' }}>{user.email}</Menu.Label>
          <Menu.Item leftSection={<IconKey size={16} />} onClick={() => setOpen('password')}>
            Change password…
          </Menu.Item>
          {user.role === 'admin' && (
            <Menu.Item leftSection={<IconLifebuoy size={16} />} onClick={() => setOpen('recovery')}>
              New recovery code…
            </Menu.Item>
          )}
          <Menu.Divider />
          <Menu.Item leftSection={<IconLock size={16} />} onClick={lockNow}>
            Lock
          </Menu.Item>
          <Menu.Item leftSection={<IconLogout size={16} />} onClick={() => signOut.mutate({})}>
            Sign out
          </Menu.Item>
        </Menu.Dropdown>
      </Menu>
      {open === 'password' && <ChangePasswordDialog onClose={close} />}
      {open === 'recovery' && <RecoveryDialog onClose={close} />}
    </>
  );
}
