import { FieldstoneError } from '../../src-shared/errors';
import { type OperationName, OPERATIONS, type Reply } from '../../src-shared/operations/table';
import { explainError } from '../store/storage-error';
import type { Application } from '../workspace/application';
import { designHandlers } from './design';
import { extensionHandlers } from './extensions';
import { formHandlers } from './forms';
import type { CallContext, Handlers } from './handlers';
import { profileHandlers } from './profiles';
import { recordHandlers } from './records';
import { unitHandlers } from './units';
import { workspaceHandlers } from './workspace';

const HANDLERS: Handlers<typeof OPERATIONS> = {
  ...workspaceHandlers,
  ...profileHandlers,
  ...designHandlers,
  ...unitHandlers,
  ...recordHandlers,
  ...formHandlers,
  ...extensionHandlers,
};

const isOperation = (name: unknown): name is OperationName =>
  typeof name === 'string' && Object.hasOwn(OPERATIONS, name);

/** Runs one operation for a window. It never throws: a failure is a reply too. */
export async function dispatch(app: Application, client: string, name: unknown, input: unknown): Promise<Reply> {
  const { workspace } = app;
  try {
    if (!isOperation(name)) throw new FieldstoneError('not_found', `There is no operation ${String(name)}.`);
    const parsed = OPERATIONS[name].input.safeParse(input);
    if (!parsed.success) {
      const details = parsed.error.issues.map(({ path, message }) => ({ field: path.join('.') || null, message }));
      throw new FieldstoneError('bad_input', 'The request is not valid.', details);
    }
    // The name ties the parsed input to its handler, which the compiler cannot follow through the union.
    const handler = HANDLERS[name] as (input: unknown, context: CallContext) => unknown;
    return { data: (await handler(parsed.data, { app, workspace, client, origin: workspace.origin('form') })) ?? null };
  } catch (error) {
    const explained = explainError(error);
    if (explained.code === 'internal' || explained.code === 'storage') {
      const trace =
        error instanceof Error ? (error.stack?.split('\n').filter((line) => /^\s+at /.test(line)) ?? []) : [];
      workspace.log.write('error', [`${String(name)}: ${explained.message}`, ...trace].join('\n'));
    }
    return { error: explained.toBody() };
  }
}
