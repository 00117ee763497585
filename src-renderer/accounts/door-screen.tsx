import { Group, Paper, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Door } from '../../src-shared/operations/accounts';
import { JoinOffer } from '../sync/join-offer';
import { DoorLanguage } from '../language/language-select';
import { OtherWorkspaces } from '../workspaces/workspace-menu';
import classes from './accounts.module.css';
import { InvitationForm } from './invitation-form';
import { RecoveryCode } from './recovery-code';
import { RegisterForm } from './register-form';
import { ResetForm } from './reset-form';
import { SignInForm } from './sign-in-form';

export interface DoorLink {
  way: 'invite' | 'reset';
  code: string;
}

/** All that shows before someone has signed in. It leaves the address alone, so the page that was wanted follows. */
export function DoorScreen({ door, link, onIn }: { door: Door; link: DoorLink | null; onIn(): void }): ReactNode {
  const [way, setWay] = useState(link?.way ?? null);
  const [recoveryCode, setRecoveryCode] = useState<string | null>(null);
  const given = link?.way === way ? link.code : '';
  const onBack = (): void => (door.isSignedIn ? onIn() : setWay(null));
  const form = (): ReactNode => {
    if (recoveryCode !== null) return <RecoveryCode code={recoveryCode} onDone={onIn} />;
    if (door.organisation === null) return <RegisterForm isLocal={door.isLocal} onDone={setRecoveryCode} />;
    if (way === 'invite') return <InvitationForm given={given} onDone={onIn} onBack={onBack} />;
    if (way === 'reset')
      return (
        <ResetForm
          given={given}
          canEmail={door.canEmail}
          onDone={(code) => (code === null ? onIn() : setRecoveryCode(code))}
          onBack={onBack}
        />
      );
    return <SignInForm door={door} onDone={onIn} onOther={setWay} />;
  };
  return (
    <main className={classes.door}>
      <div className={classes.middle}>
        <Group gap="sm" mb="md" wrap="nowrap">
          <img src="/icon.svg" alt="" width={40} height={40} />
          <div>
            <Text size="md" fw={600} lh={1.25}>
              {door.organisation ?? 'Fieldstone'}
            </Text>
            <Text c="dimmed" size="xs">
              {door.workspaceName}
            </Text>
          </div>
        </Group>
        {door.isLocal && door.organisation === null && recoveryCode === null && <JoinOffer />}
        <Paper withBorder p="lg" radius="md">
          {form()}
        </Paper>
        {recoveryCode === null && (
          <Group mt="sm" justify={door.isLocal ? 'space-between' : 'center'}>
            {door.isLocal && <OtherWorkspaces />}
            <DoorLanguage />
          </Group>
        )}
      </div>
    </main>
  );
}
