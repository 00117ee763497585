import { parentPort, workerData } from 'node:worker_threads';
import { type JudgeData, serveJudge } from '../../imports/judge-thread';
import type { JobData, JobMessage } from '../../jobs/job-threads';
import { watchOf } from '../../jobs/watch';
import { buildColumn } from '../../lists/build-column';
import type { ColumnData } from '../../lists/column-threads';
import { explainError } from '../../store/storage-error';
import { serveWords, type WordsData } from '../../sync/intake/words-thread';
import { Workspace } from '../../workspace/workspace';
import { jobScript } from '../out-folder';

const tell = (message: JobMessage): void => parentPort?.postMessage(message);

/** The thread of one job. */
async function main({ folder, extensionsFolder, name, input, origin, cancelled }: JobData): Promise<void> {
  const workspace = Workspace.open(folder, { extensionsFolder });
  const watch = watchOf(
    (progress) => tell({ progress }),
    () => Atomics.load(cancelled, 0) === 1,
  );
  try {
    const { perform } = await import('../../operations/dispatch');
    tell({ reply: await perform(name, input, { workspace, origin, watch, script: jobScript() }) });
  } finally {
    await workspace.close();
  }
}

/** The thread that makes one column of a list. A failure is the thread's error. */
async function makeColumn({ folder, column, cancelled }: ColumnData): Promise<void> {
  const workspace = Workspace.open(folder, { readOnly: true });
  try {
    buildColumn(workspace, column, () => Atomics.load(cancelled, 0) === 1);
  } finally {
    await workspace.close();
  }
}

const data = workerData as JobData | JudgeData | ColumnData | WordsData;
if ('judge' in data) void serveJudge(data);
else if ('words' in data) serveWords(data);
else if ('column' in data) void makeColumn(data);
else main(data).catch((error: unknown) => tell({ reply: { error: explainError(error).toBody() } }));
