import { z } from 'zod';
import { inJob, takes } from './operation';

export interface Progress {
  /** What is being done, such as "Checking rows". */
  label: string;
  done: number;
  /** Null where the end cannot be told. */
  total: number | null;
}

export const TRANSFER_LIMIT = 4 * 2 ** 30;
export const TRANSFER_CHUNK = 4 * 2 ** 20;

/** A file on its way between a window and the core. Files with one id lie side by side. */
export const transferSchema = z.strictObject({ id: z.uuid(), name: z.string().min(1).max(255) });
export type Transfer = z.infer<typeof transferSchema>;

export const jobOperations = {
  'jobs.cancel': takes(inJob).reads(),
  'transfers.append': takes({ file: transferSchema, offset: z.int().min(0), base64: z.string() }).reads(),
  'transfers.discard': takes({ id: z.uuid() }).reads(),
};
