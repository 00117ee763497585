import { FieldstoneError } from '../../src-shared/errors';
import { type OperationName, OPERATIONS, type Reply } from '../../src-shared/operations/table';
import type { Caller } from '../accounts/accounts';
import { TooSoon } from '../accounts/throttle';
import { noteDamage } from '../backups/damage';
import type { Origin } from '../store/change-log';
import { isWritable, untilWritable } from '../store/database';
import { DamagedDatabase, explainError } from '../store/storage-error';
import type { Application } from '../workspace/application';
import type { Workspace } from '../workspace/workspace';
import { accountHandlers } from './accounts';
import { additionHandlers } from './additions';
import { admitCaller, admitInput } from './admit';
import { backupHandlers } from './backups';
import { dataHandlers } from './data';
import { definitionHandlers } from './definitions';
import { designHandlers } from './design';
import { desktopHandlers } from './desktop';
import { documentHandlers } from './documents';
import { exportHandlers } from './exports';
import { extensionHandlers } from './extensions';
import { formHandlers } from './forms';
import type { CallContext, Handlers, JobContext } from './handlers';
import { importHandlers } from './imports';
import { jobHandlers } from './jobs';
import type { Line } from './line';
import { mapHandlers } from './map';
import { profileHandlers } from './profiles';
import { recordHandlers } from './records';
import { reviewHandlers } from './review';
import { servingHandlers } from './serving';
import { syncHandlers } from './sync';
import { tenureHandlers } from './tenure';
import { unitHandlers } from './units';
import { webhookHandlers } from './webhooks';
import { workspaceHandlers } from './workspace';

const HANDLERS: Handlers<typeof OPERATIONS> = {
  ...workspaceHandlers,
  ...desktopHandlers,
  ...accountHandlers,
  ...jobHandlers,
  ...profileHandlers,
  ...designHandlers,
  ...unitHandlers,
  ...recordHandlers,
  ...formHandlers,
  ...extensionHandlers,
  ...importHandlers,
  ...exportHandlers,
  ...reviewHandlers,
  ...mapHandlers,
  ...tenureHandlers,
  ...documentHandlers,
  ...additionHandlers,
  ...webhookHandlers,
  ...dataHandlers,
  ...definitionHandlers,
  ...servingHandlers,
  ...syncHandlers,
  ...backupHandlers,
};

export const isOperation = (name: unknown): name is OperationName =>
  typeof name === 'string' && Object.hasOwn(OPERATIONS, name);

function failure(error: unknown, name: unknown, { folder, log }: Workspace): Reply {
  const explained = explainError(error);
  if (explained instanceof DamagedDatabase) noteDamage(folder, explained.found);
  if (explained.code === 'internal' || explained.code === 'storage') {
    const trace = error instanceof Error ? (error.stack?.split('\n').filter((line) => /^\s+at /.test(line)) ?? []) : [];
    log.write('error', [`${String(name)}: ${explained.message}`, ...trace].join('\n'));
  }
  return { error: { ...explained.toBody(), ...(error instanceof TooSoon && { retryAfter: error.seconds }) } };
}

/** Runs the handler of an operation whose input has been parsed. It never throws: a failure is a reply too. */
export async function perform(name: string, input: unknown, context: CallContext | JobContext): Promise<Reply> {
  try {
    // The name ties the input and the context to their handler, which the compiler cannot follow through the union.
    const handler = HANDLERS[name as OperationName] as (input: unknown, context: unknown) => unknown;
    return { data: (await handler(input, context)) ?? null };
  } catch (error) {
    return failure(error, name, context.workspace);
  }
}

/** Runs one operation for any host, if the caller may. It never throws. */
export async function dispatch(app: Application, line: Line, name: unknown, input: unknown): Promise<Reply> {
  const { workspace } = app;
  try {
    if (!isOperation(name)) throw new FieldstoneError('not_found', `There is no operation ${String(name)}.`);
    const { kind, needs } = OPERATIONS[name];
    const admitted = (): Caller | undefined => {
      const { caller } = workspace.accounts.identify(line.token);
      admitCaller(workspace, needs, line, caller);
      return caller;
    };
    let caller = admitted();
    const parsed = OPERATIONS[name].input.safeParse(input);
    if (!parsed.success) {
      const details = parsed.error.issues.map(({ path, message }) => ({ field: path.join('.') || null, message }));
      throw new FieldstoneError('bad_input', 'The request is not valid.', details);
    }
    // The wait can be long, and what held before it may hold no longer.
    if (kind === 'write' && !isWritable(workspace.database))
      caller = await untilWritable(workspace.database).then(admitted);
    admitInput(workspace, needs, caller, parsed.data);
    const source = line.kind === 'api' ? 'api' : 'form';
    // Whoever has not signed in gets the least role, and never the owner's lack of one.
    const origin: Origin = {
      author: caller?.name ?? '',
      user: caller?.id ?? '',
      role: caller?.role ?? 'viewer',
      source,
    };
    if (kind === 'job') return await app.runJob(name, parsed.data, origin);
    return await perform(name, parsed.data, { app, workspace, line, client: line.client, caller, origin });
  } catch (error) {
    return failure(error, name, workspace);
  }
}
