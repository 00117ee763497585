import { z } from 'zod';

/** A part of a profile that can be retired, and then purged. */
export const targetSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('entity'), entity: z.string() }),
  z.strictObject({ kind: z.literal('field'), entity: z.string(), field: z.string() }),
  z.strictObject({ kind: z.literal('groupField'), group: z.string(), field: z.string() }),
  /** A group, as it is attached to one entity. */
  z.strictObject({ kind: z.literal('attachment'), entity: z.string(), group: z.string() }),
  z.strictObject({ kind: z.literal('option'), lookup: z.string(), code: z.string() }),
]);

export type Target = z.infer<typeof targetSchema>;
