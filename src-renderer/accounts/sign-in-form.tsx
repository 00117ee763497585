import { Group, PasswordInput, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Door } from '../../src-shared/operations/accounts';
import { useAct } from '../core/queries';
import { DoorForm, DoorLink } from './door-form';
import { REVEAL } from './new-password';

interface Props {
  door: Door;
  onDone(): void;
  onOther(way: 'invite' | 'reset'): void;
}

export function SignInForm({ door: { locked }, onDone, onOther }: Props): ReactNode {
  const [email, setEmail] = useState(locked ?? '');
  const [password, setPassword] = useState('');
  const signIn = useAct('auth.signIn', { inline: true, onDone });
  return (
    <DoorForm
      title={locked === null ? 'Sign in' : 'Locked'}
      about={locked !== null && 'Sign in to carry on. What you had typed in a form is kept.'}
      action="Sign in"
      ready={email.trim() !== '' && password !== ''}
      isPending={signIn.isPending}
      error={signIn.error}
      onSubmit={() => signIn.mutate({ email, password })}
      links={
        <Group justify="space-between">
          <DoorLink onClick={() => onOther('reset')}>Forgot your password?</DoorLink>
          <DoorLink onClick={() => onOther('invite')}>I have an invitation</DoorLink>
        </Group>
      }
    >
      <TextInput
        label="Email"
        autoComplete="username"
        autoFocus={locked === null}
        value={email}
        onChange={(event) => setEmail(event.currentTarget.value)}
      />
      <PasswordInput
        label="Password"
        autoComplete="current-password"
        autoFocus={locked !== null}
        visibilityToggleButtonProps={REVEAL}
        value={password}
        onChange={(event) => setPassword(event.currentTarget.value)}
      />
    </DoorForm>
  );
}
