import { Alert, Button, List, Stack, Text } from '@mantine/core';
import { IconAlertTriangle, IconCircleCheck } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { VerifyReport } from '../../src-shared/operations/backups';
import { counted } from '../../src-shared/text/wording';
import { useAppState } from '../core/app-state';
import { queryClient } from '../core/queries';
import { useJob } from '../core/use-job';
import { JobProgress } from '../parts/job-progress';
import { ErrorNote } from '../parts/states';
import { RecoverDialog } from './recover-dialog';
import { Section } from './section';
import { Warnings } from './warnings';

function Verdict({ report, onRecover }: { report: VerifyReport; onRecover?(): void }): ReactNode {
  const { records, changes, attachments, problems, problemCount } = report;
  if (report.ok) {
    return (
      <Alert color="pine" icon={<IconCircleCheck size={18} />} title="The workspace is sound">
        No fault was found in {counted(records, 'record')}, {counted(changes, 'change')} and{' '}
        {counted(attachments, 'attachment')}.
      </Alert>
    );
  }
  const isOfFiles = problems.every(({ kind }) => kind === 'attachment');
  return (
    <Alert color="red" icon={<IconAlertTriangle size={18} />} title={`Found ${counted(problemCount, 'problem')}`}>
      <Stack gap="xs" align="flex-start">
        <List size="sm" mah={160} w="100%" tabIndex={0} style={{ overflowY: 'auto', overflowWrap: 'anywhere' }}>
          {problems.map(({ message }, index) => (
            <List.Item key={index}>{message}</List.Item>
          ))}
        </List>
        {problemCount > problems.length && <Text size="sm">Only the first {problems.length} are listed.</Text>}
        <Text size="sm">
          {isOfFiles
            ? 'Attach the same files again, or take them from a backup.'
            : 'Restore a backup. The present workspace is kept, so nothing more is lost.'}
        </Text>
        {isOfFiles && onRecover && (
          <Button variant="default" size="xs" onClick={onRecover}>
            Take them from a backup…
          </Button>
        )}
      </Stack>
    </Alert>
  );
}

export function VerifySection(): ReactNode {
  const isLocal = useAppState().folder !== null;
  const job = useJob('backups.verify', () => void queryClient.invalidateQueries({ queryKey: ['backups.damage'] }));
  const [isRecovering, setRecovering] = useState(false);
  return (
    <Section
      title="Health of the workspace"
      about="This reads the whole database and every attachment, and compares each record with its history."
      actions={
        <Button variant="default" loading={job.isPending} onClick={() => job.mutate({})}>
          Verify
        </Button>
      }
    >
      {job.isPending && <JobProgress progress={job.progress} onCancel={job.cancel} />}
      <ErrorNote error={job.error} />
      {job.data && <Verdict report={job.data} onRecover={isLocal ? () => setRecovering(true) : undefined} />}
      <Warnings warnings={job.data?.warnings ?? []} />
      {isRecovering && (
        <RecoverDialog
          onClose={() => setRecovering(false)}
          onDone={() => {
            setRecovering(false);
            job.mutate({});
          }}
        />
      )}
    </Section>
  );
}
