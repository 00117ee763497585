import { z } from 'zod';
import type { GeneralRight, RecordRight } from '../accounts/rights';

/**
 * A `write` waits until no job and no other program is writing, and a `read` never waits. A `job` runs on a thread
 * of its own, reports its progress, and can be cancelled.
 */
export type OperationKind = 'read' | 'write' | 'job';

/** What a caller must have. A record right is over the entity that the input names. */
export type Need =
  /** Not even a sign-in. */
  | 'nothing'
  /** A window on the computer that has the workspace. It asks for no sign-in by itself. */
  | 'thisComputer'
  /** A user or an API token. The handler shows only what their role may view. */
  | 'signIn'
  /** A user, and not an API token. */
  | 'account'
  | 'administer'
  /** To edit the record that the input names, or else to create one. */
  | 'form'
  | GeneralRight
  | RecordRight;

/** An operation's input schema, and the type of its result. */
export interface Operation<I extends z.ZodType, O, K extends OperationKind> {
  input: I;
  kind: K;
  needs: Need[];
  /** Never set: it only carries the type. */
  output?: O;
}

/** The caller names a job, so that it can follow and cancel it before the reply comes. */
export const inJob = { job: z.uuid() };

interface Taking<S extends z.ZodRawShape> {
  gives<O = null>(): Operation<z.ZodObject<S>, O, 'write'>;
  reads<O = null>(): Operation<z.ZodObject<S>, O, 'read'>;
  runs<O = null>(): Operation<z.ZodObject<S & typeof inJob>, O, 'job'>;
}

/** `needs('view').takes({ ...inEntity, id: z.string() }).reads<Row>()`. */
export function needs(...all: [Need, ...Need[]]): { takes<S extends z.ZodRawShape>(shape: S): Taking<S> } {
  return {
    takes: (shape) => ({
      gives: () => ({ input: z.strictObject(shape), kind: 'write', needs: all }),
      reads: () => ({ input: z.strictObject(shape), kind: 'read', needs: all }),
      runs: () => ({ input: z.strictObject({ ...shape, ...inJob }), kind: 'job', needs: all }),
    }),
  };
}

export const inEntity = { profile: z.string(), entity: z.string() };
