import { Badge, Button, Group, Stack, Text, TextInput, Title } from '@mantine/core';
import { IconUserPlus } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { type Role, ROLE_NAMES } from '../../src-shared/accounts/rights';
import type { Account } from '../../src-shared/operations/accounts';
import { useAppState, useMoment } from '../core/app-state';
import { useAct, useRead } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { Pending } from '../parts/states';
import { toastUndo } from '../parts/toast';
import { placeErrors } from './field-errors';
import { PlainTable } from './plain-table';
import { RoleSelect } from './role-select';
import { CodeDialog } from './secret-dialog';

function InviteDialog({ onClose }: { onClose(): void }): ReactNode {
  const [email, setEmail] = useState('');
  const [role, setRole] = useState<Role>('officer');
  const invite = useAct('invites.create', { inline: true });
  const { at, rest } = placeErrors(invite.error, ['email']);
  if (invite.data)
    return (
      <CodeDialog title={`Invitation for ${email}`} way="I have an invitation" issued={invite.data} onClose={onClose} />
    );
  return (
    <FormDialog
      title="Invite a user"
      action="Invite"
      ready={email.trim() !== ''}
      work={{ ...invite, error: rest }}
      onSubmit={() => invite.mutate({ email, role })}
      onClose={onClose}
    >
      <TextInput
        label="Email"
        description="They sign in with it. It need not be able to receive mail."
        data-autofocus
        value={email}
        error={at.email}
        onChange={(event) => setEmail(event.currentTarget.value)}
      />
      <RoleSelect label="Role" value={role} onChange={setRole} />
    </FormDialog>
  );
}

function NameDialog({ onClose }: { onClose(): void }): ReactNode {
  const [name, setName] = useState('');
  const add = useAct('users.add', { inline: true, onDone: onClose });
  return (
    <FormDialog
      title="Add a name"
      action="Add"
      ready={name.trim() !== ''}
      work={add}
      onSubmit={() => add.mutate({ name })}
      onClose={onClose}
    >
      <TextInput
        label="Name"
        description="For someone whom forms should offer as a user, and who does not sign in."
        data-autofocus
        maxLength={100}
        value={name}
        onChange={(event) => setName(event.currentTarget.value)}
      />
    </FormDialog>
  );
}

function UserActions({ user }: { user: Account }): ReactNode {
  const isSelf = useAppState().user.id === user.id;
  const reset = useAct('users.resetCode');
  const setActive = useAct('users.setActive', {
    onDone: (_result, { active }) =>
      void (
        active ||
        toastUndo(`${user.name} can no longer sign in.`, () => setActive.mutate({ user: user.id, active: true }))
      ),
  });
  const action = (label: string, isPending: boolean, onClick: () => void): ReactNode => (
    <Button
      variant="subtle"
      size="compact-sm"
      aria-label={`${label}: ${user.name}`}
      loading={isPending}
      onClick={onClick}
    >
      {label}
    </Button>
  );
  if (user.email === null || isSelf) return null;
  return (
    <Group gap={4} justify="flex-end" wrap="nowrap">
      {user.active && action('Reset code', reset.isPending, () => reset.mutate({ user: user.id }))}
      {action(user.active ? 'Remove' : 'Restore', setActive.isPending, () =>
        setActive.mutate({ user: user.id, active: !user.active }),
      )}
      {reset.data && (
        <CodeDialog
          title={`Reset code for ${user.name}`}
          way="Forgot your password?"
          issued={reset.data}
          onClose={reset.reset}
        />
      )}
    </Group>
  );
}

export function UsersTab(): ReactNode {
  const moment = useMoment();
  const query = useRead('users.list', {});
  const [open, setOpen] = useState<'invite' | 'name' | null>(null);
  const setRole = useAct('users.setRole');
  const withdraw = useAct('invites.withdraw');
  if (!query.data) return <Pending query={query} />;
  const { users, invitations } = query.data;
  const standing = ({ id, name, role, active }: Account): ReactNode => {
    if (!role || !active) return <Badge color="gray">{role ? 'Removed' : 'No account'}</Badge>;
    return (
      <RoleSelect
        size="xs"
        w={150}
        aria-label={`Role of ${name}`}
        value={role}
        onChange={(next) => setRole.mutate({ user: id, role: next })}
      />
    );
  };
  return (
    <Stack gap="sm">
      <Group gap="xs">
        <Text c="dimmed" flex={1}>
          A user who is removed keeps their name in history.
        </Text>
        <Button variant="default" onClick={() => setOpen('name')}>
          Add a name
        </Button>
        <Button leftSection={<IconUserPlus size={16} />} onClick={() => setOpen('invite')}>
          Invite a user
        </Button>
      </Group>
      <PlainTable
        label="Users"
        columns={['Name', 'Email', 'Role', '']}
        rows={users.map((user) => [user.id, user.name, user.email, standing(user), <UserActions key="" user={user} />])}
      />
      {invitations.length > 0 && (
        <>
          <Title order={2} size="h5" mt="md">
            Open invitations
          </Title>
          <PlainTable
            label="Open invitations"
            columns={['Email', 'Role', 'Works until', '']}
            rows={invitations.map(({ id, email, role, expiresAt, isExpired }) => [
              id,
              email,
              ROLE_NAMES[role],
              isExpired ? <Badge color="yellow">Expired</Badge> : moment(expiresAt),
              <Button
                key=""
                variant="subtle"
                size="compact-sm"
                aria-label={`Withdraw: ${email}`}
                loading={withdraw.isPending && withdraw.variables.id === id}
                onClick={() => withdraw.mutate({ id })}
              >
                Withdraw
              </Button>,
            ])}
          />
        </>
      )}
      {open === 'invite' && <InviteDialog onClose={() => setOpen(null)} />}
      {open === 'name' && <NameDialog onClose={() => setOpen(null)} />}
    </Stack>
  );
}
