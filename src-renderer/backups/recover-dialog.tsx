import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { counted } from '../../src-shared/text/wording';
import { useJob } from '../core/use-job';
import { FormDialog } from '../parts/form-dialog';
import { JobProgress } from '../parts/job-progress';
import { toast } from '../parts/toast';
import { useBackupSource } from './use-backup-source';

export function RecoverDialog({ onDone, onClose }: { onDone(): void; onClose(): void }): ReactNode {
  const job = useJob('backups.recoverFiles', ({ recovered }) => {
    toast(
      recovered > 0
        ? { level: 'success', message: `Took ${counted(recovered, 'attachment')} from the backup.` }
        : { level: 'warning', message: 'That backup has none of the lost attachments.' },
    );
    onDone();
  });
  const { input, error, fields } = useBackupSource(job);
  return (
    <FormDialog
      title="Take attachments from a backup"
      action="Take them"
      size={520}
      ready={input !== null}
      work={{ isPending: job.isPending, error }}
      onSubmit={() => input && job.mutate(input)}
      onClose={onClose}
    >
      <Text c="dimmed">Only the attachments that are missing or damaged here are taken. No record changes.</Text>
      {fields}
      {job.isPending && <JobProgress progress={job.progress} />}
    </FormDialog>
  );
}
