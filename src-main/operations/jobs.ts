import type { jobOperations } from '../../src-shared/operations/jobs';
import type { Handler, Handlers } from './handlers';

const append: Handler<'transfers.append'> = ({ file, offset, base64 }, { workspace }) =>
  workspace.transfers.append(file, offset, Buffer.from(base64, 'base64'));

export const jobHandlers: Handlers<typeof jobOperations> = {
  'jobs.cancel': ({ job }, { app }) => app.jobs.cancel(job),

  'transfers.append': append,
  'transfers.receive': append,

  'transfers.discard': ({ id }, { workspace }) => workspace.transfers.discard(id),
};
