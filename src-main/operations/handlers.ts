import type { InputOf, OperationName, OutputOf } from '../../src-shared/operations/table';
import type { Origin } from '../store/change-log';
import type { Application } from '../workspace/application';
import type { Workspace } from '../workspace/workspace';

export interface CallContext {
  app: Application;
  workspace: Workspace;
  /** The window that calls. */
  client: string;
  origin: Origin;
}

type Result<N extends OperationName> = OutputOf<N> extends null ? void : OutputOf<N>;

export type Handler<N extends OperationName> = (
  input: InputOf<N>,
  context: CallContext,
) => Result<N> | Promise<Result<N>>;

/** A handler for each operation of one part of the table. */
export type Handlers<Part> = { [N in keyof Part & OperationName]: Handler<N> };
