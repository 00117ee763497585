import { parentPort, workerData } from 'node:worker_threads';
import type { JobData, JobMessage } from '../../jobs/job-threads';
import { watchOf } from '../../jobs/watch';
import { perform } from '../../operations/dispatch';
import { explainError } from '../../store/storage-error';
import { Workspace } from '../../workspace/workspace';

const tell = (message: JobMessage): void => parentPort?.postMessage(message);

/** The thread of one job. */
async function main({ folder, extensionsFolder, name, input, origin, cancelled }: JobData): Promise<void> {
  const workspace = Workspace.open(folder, { extensionsFolder });
  const watch = watchOf(
    (progress) => tell({ progress }),
    () => Atomics.load(cancelled, 0) === 1,
  );
  try {
    tell({ reply: await perform(name, input, { workspace, origin, watch }) });
  } finally {
    await workspace.close();
  }
}

main(workerData as JobData).catch((error: unknown) => tell({ reply: { error: explainError(error).toBody() } }));
