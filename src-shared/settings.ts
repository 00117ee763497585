import { z } from 'zod';

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export const DATE_FORMATS = ['YYYY-MM-DD', 'DD/MM/YYYY', 'DD.MM.YYYY', 'MM/DD/YYYY'] as const;
export type DateFormat = (typeof DATE_FORMATS)[number];

/** What is set for one workspace on one device. */
export const settingsSchema = z.strictObject({
  workspaceName: z.string().trim().min(1).max(100),
  /** The name under which the command line writes. */
  author: z.string().trim().min(1).max(100),
  language: z.string().min(2).max(35),
  dateFormat: z.enum(DATE_FORMATS),
  colourScheme: z.enum(['auto', 'light', 'dark']),
  logLevel: z.enum(LOG_LEVELS),
  /** The profile that was open last. */
  profile: z.string().nullable(),
  /** The chosen list columns, by `profile/entity`. */
  columns: z.record(z.string(), z.array(z.string())),
});

/** Each user has their own. The workspace's are where they start from. */
export const PERSONAL_SETTINGS = ['colourScheme', 'profile', 'columns'] as const;

export type Settings = z.infer<typeof settingsSchema>;
