import type { jobOperations } from '../../src-shared/operations/jobs';
import type { Handlers } from './handlers';

export const jobHandlers: Handlers<typeof jobOperations> = {
  'jobs.cancel': ({ job }, { app }) => app.jobs.cancel(job),

  'transfers.append': ({ file, offset, base64 }, { workspace }) =>
    workspace.transfers.append(file, offset, Buffer.from(base64, 'base64')),

  'transfers.discard': ({ id }, { workspace }) => workspace.transfers.discard(id),
};
