import { Button, Group, Pill, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAppState } from '../core/app-state';
import { useAct } from '../core/queries';

export function UsersSetting(): ReactNode {
  const { users } = useAppState();
  const [name, setName] = useState('');
  const add = useAct('users.add', { onDone: () => setName('') });
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        add.mutate({ name });
      }}
    >
      <Group gap="xs" align="flex-end">
        <TextInput
          flex={1}
          label="Users"
          placeholder="A colleague's name, for forms that ask for a user"
          maxLength={100}
          value={name}
          onChange={(event) => setName(event.currentTarget.value)}
        />
        <Button type="submit" variant="default" disabled={name.trim() === ''}>
          Add
        </Button>
      </Group>
      <Pill.Group mt={6}>
        {users.map((user) => (
          <Pill key={user.id}>{user.name}</Pill>
        ))}
      </Pill.Group>
    </form>
  );
}
