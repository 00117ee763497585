import { Alert, Button, Group, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAct } from '../core/queries';
import { DoorForm, DoorLink } from './door-form';
import { placeErrors } from './field-errors';
import { NewPassword } from './new-password';

interface Props {
  given: string;
  canEmail: boolean;
  /** With a new recovery code, if the old one was used. */
  onDone(recoveryCode: string | null): void;
  onBack(): void;
}

export function ResetForm({ given, canEmail, onDone, onBack }: Props): ReactNode {
  const [email, setEmail] = useState('');
  const [code, setCode] = useState(given);
  const [password, setPassword] = useState('');
  const ask = useAct('auth.forgotPassword', { inline: true });
  const reset = useAct('auth.resetPassword', { inline: true, onDone: ({ recoveryCode }) => onDone(recoveryCode) });
  const { at, rest } = placeErrors(reset.error, ['code', 'password']);
  const asked = placeErrors(ask.error, ['email']);
  return (
    <DoorForm
      title="Set a new password"
      about={`${canEmail ? 'Have a code sent to you, or ask' : 'Ask'} an administrator for a reset code. An administrator can use their recovery code.`}
      action="Set the password and sign in"
      ready={code.trim() !== ''}
      isPending={reset.isPending}
      error={rest ?? asked.rest}
      onSubmit={() => reset.mutate({ code, password })}
      links={<DoorLink onClick={onBack}>Back to sign-in</DoorLink>}
    >
      {canEmail && given === '' && (
        <Group gap="xs" align="flex-start" wrap="nowrap">
          <TextInput
            flex={1}
            label="Email"
            autoComplete="username"
            value={email}
            error={asked.at.email}
            onChange={(event) => setEmail(event.currentTarget.value)}
            onKeyDown={(event) => event.key === 'Enter' && ask.mutate({ email })}
          />
          <Button variant="default" mt={25} loading={ask.isPending} onClick={() => ask.mutate({ email })}>
            Send a code
          </Button>
        </Group>
      )}
      {ask.isSuccess && <Alert>If that is an account's email, a code is on its way. It works for an hour.</Alert>}
      <TextInput
        label="Reset code or recovery code"
        autoComplete="off"
        autoFocus={!canEmail}
        value={code}
        error={at.code}
        onChange={(event) => setCode(event.currentTarget.value)}
      />
      <NewPassword label="New password" value={password} error={at.password} onChange={setPassword} />
    </DoorForm>
  );
}
