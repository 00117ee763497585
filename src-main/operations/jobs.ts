import type { jobOperations } from '../../src-shared/operations/jobs';
import type { InputOf } from '../../src-shared/operations/table';
import type { CallContext, Handlers } from './handlers';

const append = ({ file, offset, base64 }: InputOf<'transfers.append'>, { workspace }: CallContext): Promise<void> =>
  workspace.transfers.append(file, offset, Buffer.from(base64, 'base64'));

export const jobHandlers: Handlers<typeof jobOperations> = {
  'jobs.cancel': ({ job }, { app }) => app.jobs.cancel(job),

  'transfers.append': append,
  'transfers.receive': append,

  'transfers.discard': ({ id }, { workspace }) => workspace.transfers.discard(id),
};
