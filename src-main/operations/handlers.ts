import type { InputOf, JobName, OperationName, OutputOf } from '../../src-shared/operations/table';
import type { Caller } from '../accounts/accounts';
import type { Watch } from '../jobs/watch';
import type { Origin } from '../store/change-log';
import type { Application } from '../workspace/application';
import type { Workspace } from '../workspace/workspace';
import type { Line } from './line';

export interface CallContext {
  app: Application;
  workspace: Workspace;
  line: Line;
  /** The window that calls. */
  client: string;
  /** Undefined only where the operation needs no sign-in. */
  caller: Caller | undefined;
  origin: Origin;
}

/** A job has a thread and a workspace of its own. Windows hear of what it wrote when it ends. */
export interface JobContext {
  workspace: Workspace;
  origin: Origin;
  watch: Watch;
  /** The program that starts a further thread, where the host has one. */
  script?: string;
}

type Result<N extends OperationName> = OutputOf<N> extends null ? void : OutputOf<N>;

export type Handler<N extends OperationName> = (
  input: InputOf<N>,
  context: N extends JobName ? JobContext : CallContext,
) => Result<N> | Promise<Result<N>>;

/** A handler for each operation of one part of the table. */
export type Handlers<Part> = { [N in keyof Part & OperationName]: Handler<N> };
