import { Button, Group, Stack, Text, ThemeIcon, Title } from '@mantine/core';
import { IconAlertTriangle, IconCheck, IconDownload } from '@tabler/icons-react';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { useLocation } from 'wouter';
import { importSummary } from '../../src-shared/imports/wording';
import { holderOf } from '../../src-shared/profile/profile';
import { counted } from '../../src-shared/text/wording';
import type { EntityView } from '../core/entity-view';
import { paths } from '../core/paths';
import { saveFile } from '../core/transfer';
import { useJob } from '../core/use-job';
import { JobProgress } from '../parts/job-progress';
import { Remarks } from '../parts/remarks';
import { ScreenBody } from '../parts/screen';
import { ErrorNote } from '../parts/states';
import { toast } from '../parts/toast';
import { UndoDialog } from './undo-dialog';
import type { Wizard } from './wizard';

export function RunStep({ view, wizard }: { view: EntityView; wizard: Wizard }): ReactNode {
  const [, navigate] = useLocation();
  const [isUndoing, setUndoing] = useState(false);
  const { file, options } = wizard;
  const job = useJob('imports.run', undefined, {
    onLeft: () =>
      toast({ level: 'warning', message: `You left while ${file.name} was being imported, so that was cancelled.` }),
  });
  const start = useEffectEvent(() => job.mutate({ ...view.where, file, options }));
  useEffect(() => start(), []);
  const report = job.data;
  const back = (
    <Button variant="default" onClick={() => wizard.goTo('preview')}>
      Back to the preview
    </Button>
  );

  if (!report) {
    const hasStopped = job.error !== null || job.isCancelled;
    return (
      <ScreenBody>
        <Stack maw={620} gap="sm" align="flex-start">
          {!hasStopped && <JobProgress progress={job.progress} onCancel={job.cancel} />}
          <ErrorNote error={job.error} />
          <Text c="dimmed">
            {hasStopped
              ? `The import ${job.isCancelled ? 'was cancelled' : 'stopped'}, and nothing was written.`
              : 'Nothing is written until every row has been checked.'}
          </Text>
          {hasStopped && back}
        </Stack>
      </ScreenBody>
    );
  }
  const isStopped = report.rejected > 0 && report.created + report.updated === 0;
  const { rejects } = report;
  const list = view.embedded
    ? (holderOf(view.profile, view.entity.key)?.entity.key ?? view.entity.key)
    : view.entity.key;
  return (
    <ScreenBody>
      <Stack maw={860} gap="md">
        <Group wrap="nowrap">
          <ThemeIcon variant="light" size={44} radius="xl" color={isStopped ? 'red' : undefined}>
            {isStopped ? <IconAlertTriangle size={22} /> : <IconCheck size={22} />}
          </ThemeIcon>
          <div role="status">
            <Title order={2} size="h4">
              {isStopped ? 'Nothing was imported' : 'The import is done'}
            </Title>
            <Text>{importSummary(report)}</Text>
            {report.unchecked > 0 && (
              <Text>
                An extension failed, so {counted(report.unchecked, 'record waits', 'records wait')} under Review as
                unchecked.
              </Text>
            )}
          </div>
        </Group>
        <Group gap="xs">
          {isStopped ? (
            back
          ) : (
            <Button autoFocus onClick={() => navigate(paths.list({ ...view.where, entity: list }))}>
              Show the records
            </Button>
          )}
          {rejects && (
            <Button variant="default" leftSection={<IconDownload size={16} />} onClick={() => saveFile(rejects)}>
              Save the rejected rows
            </Button>
          )}
          <Button variant="default" onClick={wizard.restart}>
            Import another file
          </Button>
          {report.import !== null && (
            <Button variant="subtle" color="gray" onClick={() => setUndoing(true)}>
              Undo this import
            </Button>
          )}
        </Group>
        <Remarks
          title={counted(report.problems.length + report.moreProblems, 'problem')}
          colour="red"
          remarks={report.problems}
          more={report.moreProblems}
        />
      </Stack>
      {isUndoing && report.import !== null && (
        <UndoDialog
          id={report.import}
          fileName={file.name}
          created={report.created}
          updated={report.updated - report.unchanged}
          onClose={(isUndone) => (isUndone ? wizard.restart() : setUndoing(false))}
        />
      )}
    </ScreenBody>
  );
}
