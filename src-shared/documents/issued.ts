import { z } from 'zod';

export const waySchema = z.enum(['printed', 'saved']);

/** What the change log keeps of a document that left the app. */
export const issueSchema = z.object({
  formatVersion: z.literal(1),
  way: waySchema,
  /** Its label is the one that it had then. The record sheet has no version. */
  template: z.object({ key: z.string(), label: z.string(), version: z.string().nullable() }),
  recordVersion: z.string(),
  /** Of the whole file, which may hold other records too. */
  sha256: z.string(),
  recordsInFile: z.int(),
});

export type Way = z.infer<typeof waySchema>;
export type Issue = z.infer<typeof issueSchema>;
export type IssuedDocument = Issue & { author: string; at: string; onThisDevice: boolean; deviceName?: string };
