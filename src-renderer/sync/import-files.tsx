import { Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { type MergeReport, SYNC_FILE_ENDING } from '../../src-shared/operations/sync';
import { call } from '../core/call';
import { useJob, wasCancelled } from '../core/use-job';
import { FileDrop } from '../parts/file-drop';
import { ErrorNote } from '../parts/states';
import { ReportDialog } from './report-dialog';
import { Aftermath, Received } from './reports';
import { useUpload } from './use-upload';

interface Outcome {
  name: string;
  report?: MergeReport;
  error?: unknown;
}

/** Takes in sync files, one after another. One that is refused does not stop the rest. */
export function ImportFiles(): ReactNode {
  const upload = useUpload({ isSignedIn: true });
  const job = useJob('sync.import');
  const [run, setRun] = useState<{ outcomes: Outcome[]; isPending: boolean; total: number } | null>(null);

  const importOne = async (chosen: File): Promise<MergeReport> => {
    const file = await upload.send(chosen);
    return job.mutateAsync({ file }).finally(() => void call('transfers.discard', { id: file.id }).catch(() => {}));
  };
  const importAll = async (files: File[]): Promise<void> => {
    const outcomes: Outcome[] = [];
    const show = (isPending: boolean): void => setRun({ outcomes: [...outcomes], isPending, total: files.length });
    for (const file of files) {
      show(true);
      const outcome: Omit<Outcome, 'name'> = await importOne(file).then(
        (report) => ({ report }),
        (error: unknown) => ({ error }),
      );
      if (wasCancelled(outcome.error)) break;
      outcomes.push({ name: file.name, ...outcome });
    }
    show(false);
  };
  const cancel = (): void => {
    upload.cancel();
    job.cancel();
  };

  const reports = run?.outcomes.flatMap(({ report }) => report ?? []) ?? [];
  const last = reports.at(-1);
  const ending =
    reports.length === run?.total
      ? 'The import is done'
      : last
        ? 'Some files were not imported'
        : 'Nothing was imported';
  return (
    <>
      <FileDrop
        title="Import sync files"
        about="Choose or drop them here. It does no harm to import one twice."
        accept={SYNC_FILE_ENDING}
        onFiles={(files) => void importAll(files)}
      />
      {run && (
        <ReportDialog
          title={run.isPending ? 'Importing' : ending}
          work={{ isPending: run.isPending, progress: upload.progress ?? job.progress, cancel }}
          onClose={() => setRun(null)}
        >
          {run.outcomes.map(({ name, report, error }, index) => (
            <Stack key={index} gap={4}>
              <Text fw={600}>{name}</Text>
              {report ? <Received report={report} /> : <ErrorNote error={error} />}
            </Stack>
          ))}
          {!run.isPending && run.outcomes.length < run.total && (
            <Text>The import was cancelled. What it had not finished has changed nothing.</Text>
          )}
          {!run.isPending && last && <Aftermath report={last} />}
        </ReportDialog>
      )}
    </>
  );
}
