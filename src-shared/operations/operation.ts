import { z } from 'zod';

/**
 * A `write` waits until no job and no other program is writing, and a `read` never waits. A `job` runs on a thread
 * of its own, reports its progress, and can be cancelled.
 */
export type OperationKind = 'read' | 'write' | 'job';

/** An operation's input schema, and the type of its result. */
export interface Operation<I extends z.ZodType, O, K extends OperationKind> {
  input: I;
  kind: K;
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

/** `takes({ id: z.string() }).reads<Row>()`. */
export function takes<S extends z.ZodRawShape>(shape: S): Taking<S> {
  return {
    gives: () => ({ input: z.strictObject(shape), kind: 'write' }),
    reads: () => ({ input: z.strictObject(shape), kind: 'read' }),
    runs: () => ({ input: z.strictObject({ ...shape, ...inJob }), kind: 'job' }),
  };
}

export const inEntity = { profile: z.string(), entity: z.string() };
