import { Checkbox } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { DoorForm } from './door-form';
import { SecretText } from './secret-text';

export const RECOVERY_ADVICE =
  'If you forget your password, this code sets a new one. Keep it on paper, away from this computer: it is not shown again.';

export function RecoveryCode({ code, onDone }: { code: string; onDone(): void }): ReactNode {
  const [isKept, setKept] = useState(false);
  return (
    <DoorForm title="Your recovery code" about={RECOVERY_ADVICE} action="Continue" ready={isKept} onSubmit={onDone}>
      <SecretText text={code} label="Recovery code" />
      <Checkbox
        label="I have written it down"
        autoFocus
        checked={isKept}
        onChange={(event) => setKept(event.currentTarget.checked)}
      />
    </DoorForm>
  );
}
