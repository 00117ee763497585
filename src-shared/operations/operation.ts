import { z } from 'zod';

/** An operation's input schema, and the type of its result. */
export interface Operation<I extends z.ZodType, O> {
  input: I;
  /** Never set: it only carries the type. */
  output?: O;
}

/** `takes({ id: z.string() }).gives<Row>()`. */
export function takes<S extends z.ZodRawShape>(shape: S): { gives<O = null>(): Operation<z.ZodObject<S>, O> } {
  return { gives: () => ({ input: z.strictObject(shape) }) };
}

export const inEntity = { profile: z.string(), entity: z.string() };
