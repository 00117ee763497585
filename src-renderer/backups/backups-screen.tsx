import { Button, Stack, Text } from '@mantine/core';
import { IconDeviceFloppy } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { BackupsState, ShelvedBackup } from '../../src-shared/operations/backups';
import { useAppState, useMoment } from '../core/app-state';
import { useRead } from '../core/queries';
import { ScreenBody, ScreenHeader } from '../parts/screen';
import { Pending } from '../parts/states';
import { BackupDialog } from './backup-dialog';
import { RestoreDialog } from './restore-dialog';
import { Section } from './section';
import { ShelfTable } from './shelf-table';
import { VerifySection } from './verify-section';
import { Warnings } from './warnings';

function Sections({ state: { shelf, lastWhole, problem } }: { state: BackupsState }): ReactNode {
  const { folder } = useAppState();
  const moment = useMoment();
  const [isBackingUp, setBackingUp] = useState(false);
  const [restoring, setRestoring] = useState<{ backup?: ShelvedBackup } | null>(null);
  return (
    <Stack maw={920}>
      <Section
        title="A backup to take away"
        about="Only a backup on another disk outlives this computer. Make one often, and keep it somewhere else."
        actions={
          <>
            {folder !== null && (
              <Button variant="default" onClick={() => setRestoring({})}>
                Restore from a file…
              </Button>
            )}
            <Button leftSection={<IconDeviceFloppy size={16} />} onClick={() => setBackingUp(true)}>
              Make a backup…
            </Button>
          </>
        }
      >
        {lastWhole ? (
          <Text>
            The last one was made on {moment(lastWhole.at)} by {lastWhole.actor}.
          </Text>
        ) : (
          <Warnings warnings={['None has been made yet.']} />
        )}
      </Section>
      <VerifySection />
      <Section
        title="Automatic backups"
        about="One is made each day that Fieldstone is open, and before an upgrade or a restore. They lie on the same disk as the workspace, and share its attachments."
      >
        <Warnings warnings={problem ? [`Today's backup could not be made. ${problem}`] : []} />
        {shelf.length > 0 ? (
          <ShelfTable shelf={shelf} onRestore={folder === null ? undefined : (backup) => setRestoring({ backup })} />
        ) : (
          !problem && <Text>There are none yet. The first is made a minute after Fieldstone has started.</Text>
        )}
        {folder === null && (
          <Text c="dimmed">A backup can be restored only on the computer that has the workspace.</Text>
        )}
      </Section>
      {isBackingUp && <BackupDialog onClose={() => setBackingUp(false)} />}
      {restoring && folder !== null && (
        <RestoreDialog replacing={folder} backup={restoring.backup} onClose={() => setRestoring(null)} />
      )}
    </Stack>
  );
}

export default function BackupsScreen(): ReactNode {
  const { settings } = useAppState();
  const query = useRead('backups.state', {});
  if (!query.data) return <Pending query={query} />;
  return (
    <>
      <ScreenHeader title="Backups" about={settings.workspaceName} />
      <ScreenBody>
        <Sections state={query.data} />
      </ScreenBody>
    </>
  );
}
