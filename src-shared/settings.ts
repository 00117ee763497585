import { z } from 'zod';
import { LANGUAGE_CHOICES } from './language/languages';

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

/** With `locale`, a window follows its user's locale, and the core writes ISO dates. */
export const DATE_FORMATS = ['locale', 'YYYY-MM-DD', 'DD/MM/YYYY', 'DD.MM.YYYY', 'MM/DD/YYYY'] as const;
export type DateFormat = (typeof DATE_FORMATS)[number];

/** What is set for one workspace on one device. */
export const settingsSchema = z.strictObject({
  workspaceName: z.string().trim().min(1).max(100),
  /** The name under which the command line writes. */
  author: z.string().trim().min(1).max(100),
  /** Which of a profile's labels are shown, printed and exported. */
  language: z.string().min(2).max(35),
  /** Of the app's own words. Only a window reads it. Null until someone has chosen. */
  interfaceLanguage: z.enum(LANGUAGE_CHOICES).nullable(),
  dateFormat: z.enum(DATE_FORMATS),
  colourScheme: z.enum(['auto', 'light', 'dark']),
  logLevel: z.enum(LOG_LEVELS),
  /** The profile that was open last. */
  profile: z.string().nullable(),
  /** The chosen list columns, by `profile/entity`. */
  columns: z.record(z.string(), z.array(z.string())),
});

/** Each user has their own. The workspace's are where they start from. */
export const PERSONAL_SETTINGS = ['interfaceLanguage', 'colourScheme', 'profile', 'columns'] as const;

export type Settings = z.infer<typeof settingsSchema>;
