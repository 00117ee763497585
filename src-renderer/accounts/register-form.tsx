import { Alert, TextInput } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { useAct } from '../core/queries';
import { DoorForm } from './door-form';
import { placeErrors } from './field-errors';
import { NewPassword } from './new-password';

export function RegisterForm({ isLocal, onDone }: { isLocal: boolean; onDone(recoveryCode: string): void }): ReactNode {
  const [given, set] = useSetState({ organisation: '', name: '', email: '', password: '' });
  const register = useAct('auth.register', { inline: true, onDone: ({ recoveryCode }) => onDone(recoveryCode) });
  const { at, rest } = placeErrors(register.error, ['organisation', 'name', 'email', 'password']);
  const input = (key: 'organisation' | 'name' | 'email', label: string, autoComplete: string): ReactNode => (
    <TextInput
      label={label}
      autoComplete={autoComplete}
      autoFocus={key === 'organisation'}
      value={given[key]}
      error={at[key]}
      onChange={(event) => set({ [key]: event.currentTarget.value })}
    />
  );
  return (
    <DoorForm
      title="Register your organisation"
      about="You become its administrator. Accounts are kept in this workspace, and need no network."
      action="Register"
      isPending={register.isPending}
      error={rest}
      onSubmit={() => register.mutate(given)}
    >
      {!isLocal && (
        <Alert color="yellow">
          Until someone registers, anyone who can reach this address can become the administrator.
        </Alert>
      )}
      {input('organisation', 'Organisation', 'organization')}
      {input('name', 'Your name', 'name')}
      {input('email', 'Email', 'username')}
      <NewPassword value={given.password} error={at.password} onChange={(password) => set({ password })} />
    </DoorForm>
  );
}
