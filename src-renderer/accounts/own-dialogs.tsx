import { PasswordInput, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAct } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { toast } from '../parts/toast';
import { placeErrors } from './field-errors';
import { NewPassword, REVEAL } from './new-password';
import { RECOVERY_ADVICE } from './recovery-code';
import { SecretDialog } from './secret-dialog';
import { SecretText } from './secret-text';

function PresentPassword({
  onChange,
  ...shown
}: {
  value: string;
  error?: string;
  onChange(password: string): void;
}): ReactNode {
  return (
    <PasswordInput
      {...shown}
      label="Present password"
      autoComplete="current-password"
      data-autofocus
      aria-invalid={shown.error !== undefined}
      visibilityToggleButtonProps={REVEAL}
      onChange={(event) => onChange(event.currentTarget.value)}
    />
  );
}

export function ChangePasswordDialog({ onClose }: { onClose(): void }): ReactNode {
  const [current, setCurrent] = useState('');
  const [password, setPassword] = useState('');
  const change = useAct('auth.changePassword', {
    inline: true,
    onDone() {
      toast({ level: 'success', message: 'Your password is changed, and your other sign-ins have ended.' });
      onClose();
    },
  });
  const { at, rest } = placeErrors(change.error, ['current', 'password']);
  return (
    <FormDialog
      title="Change password"
      action="Change"
      ready={current !== ''}
      work={{ ...change, error: rest }}
      onSubmit={() => change.mutate({ current, password })}
      onClose={onClose}
    >
      <PresentPassword value={current} error={at.current} onChange={setCurrent} />
      <NewPassword label="New password" value={password} error={at.password} onChange={setPassword} />
    </FormDialog>
  );
}

export function RecoveryDialog({ onClose }: { onClose(): void }): ReactNode {
  const [current, setCurrent] = useState('');
  const make = useAct('auth.newRecoveryCode', { inline: true });
  const { at, rest } = placeErrors(make.error, ['current']);
  if (make.data) {
    return (
      <SecretDialog title="Your recovery code" onClose={onClose}>
        <Text>{RECOVERY_ADVICE}</Text>
        <SecretText text={make.data.recoveryCode} label="Recovery code" />
      </SecretDialog>
    );
  }
  return (
    <FormDialog
      title="New recovery code"
      action="Make a code"
      ready={current !== ''}
      work={{ ...make, error: rest }}
      onSubmit={() => make.mutate({ current })}
      onClose={onClose}
    >
      <Text>Any that you had before stops working.</Text>
      <PresentPassword value={current} error={at.current} onChange={setCurrent} />
    </FormDialog>
  );
}
