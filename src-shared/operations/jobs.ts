import { z } from 'zod';
import { inJob, needs } from './operation';

export interface Progress {
  /** What is being done, such as "Checking rows". */
  label: string;
  done: number;
  /** Null where the end cannot be told. */
  total: number | null;
}

export const TRANSFER_LIMIT = 4 * 2 ** 30;
export const TRANSFER_CHUNK = 2 ** 20;

/** A file on its way between a window and the core. Files with one id lie side by side. */
export const transferSchema = z.strictObject({ id: z.uuid(), name: z.string().min(1).max(255) });
export type Transfer = z.infer<typeof transferSchema>;

const piece = { file: transferSchema, offset: z.int().min(0), base64: z.string() };

export const jobOperations = {
  /** Only whoever started a job knows its name. Some start before there is an account to sign in to. */
  'jobs.cancel': needs('nothing').takes(inJob).reads(),
  'transfers.append': needs('signIn').takes(piece).reads(),
  /** The same, before there is an account: for a backup or an invitation. */
  'transfers.receive': needs('thisComputer').takes(piece).reads(),
  'transfers.discard': needs('signIn').takes({ id: z.uuid() }).reads(),
};
