import { Badge, Button, Group, Stack, Text, TextInput } from '@mantine/core';
import { IconKey, IconPlus } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { type Role, ROLE_NAMES } from '../../src-shared/accounts/rights';
import type { ApiToken } from '../../src-shared/operations/accounts';
import { useMoment } from '../core/app-state';
import { useAct, useRead } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { Empty, Pending } from '../parts/states';
import { PlainTable } from './plain-table';
import { RoleSelect } from './role-select';
import { SecretDialog } from './secret-dialog';
import { SecretText } from './secret-text';

function NewTokenDialog({ onClose }: { onClose(): void }): ReactNode {
  const [name, setName] = useState('');
  const [role, setRole] = useState<Role>('viewer');
  const create = useAct('tokens.create', { inline: true });
  if (create.data) {
    return (
      <SecretDialog title={`API token for ${name}`} onClose={onClose}>
        <Text>The program sends it as “Authorization: Bearer”, followed by the token. It is not shown again.</Text>
        <SecretText text={create.data.token} label="Token" />
      </SecretDialog>
    );
  }
  return (
    <FormDialog
      title="New API token"
      action="Create"
      ready={name.trim() !== ''}
      work={create}
      onSubmit={() => create.mutate({ name, role })}
      onClose={onClose}
    >
      <TextInput
        label="Name"
        description="History shows it beside the program's changes."
        data-autofocus
        maxLength={100}
        value={name}
        onChange={(event) => setName(event.currentTarget.value)}
      />
      <RoleSelect label="Role" value={role} onChange={setRole} />
    </FormDialog>
  );
}

export function TokensTab(): ReactNode {
  const moment = useMoment();
  const query = useRead('tokens.list', {});
  const [isAdding, setAdding] = useState(false);
  const [revoking, setRevoking] = useState<ApiToken | null>(null);
  const revoke = useAct('tokens.revoke', { inline: true, onDone: () => setRevoking(null) });
  if (!query.data) return <Pending query={query} />;
  return (
    <Stack gap="sm">
      <Group>
        <Text c="dimmed" flex={1}>
          A token lets another program use the REST API, with the rights of a role.
        </Text>
        <Button leftSection={<IconPlus size={16} />} onClick={() => setAdding(true)}>
          New token
        </Button>
      </Group>
      {query.data.length === 0 ? (
        <Empty icon={IconKey} title="No API tokens yet" />
      ) : (
        <PlainTable
          label="API tokens"
          columns={['Name', 'Role', 'Created', 'By', '']}
          rows={query.data.map((token) => [
            token.id,
            token.name,
            ROLE_NAMES[token.role],
            moment(token.createdAt),
            token.createdBy,
            token.revokedAt ? (
              <Badge color="gray">Revoked {moment(token.revokedAt)}</Badge>
            ) : (
              <Button
                variant="subtle"
                size="compact-sm"
                aria-label={`Revoke: ${token.name}`}
                onClick={() => setRevoking(token)}
              >
                Revoke
              </Button>
            ),
          ])}
        />
      )}
      {isAdding && <NewTokenDialog onClose={() => setAdding(false)} />}
      {revoking && (
        <FormDialog
          title={`Revoke ${revoking.name}?`}
          action="Revoke"
          destructive
          work={revoke}
          onSubmit={() => revoke.mutate({ id: revoking.id })}
          onClose={() => setRevoking(null)}
        >
          <Text>Any program that uses it is refused from now on. This cannot be undone.</Text>
        </FormDialog>
      )}
    </Stack>
  );
}
