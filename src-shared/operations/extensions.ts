import { z } from 'zod';
import type { LogLevel } from '../settings';
import { inEntity, needs } from './operation';

export interface ExtensionSummary {
  file: string;
  /** `stopped` is by the app, after repeated limits; `off` is by the user. */
  state: 'on' | 'off' | 'broken' | 'stopped';
  targets: { name: string; profile: string; entity: string; found: boolean }[];
  /** Why it did not load, or how it last failed. */
  error: string | null;
  /** Names in the module that lead nowhere. */
  warnings: string[];
}

export interface LogEntry {
  time: string;
  level: LogLevel;
  message: string;
  /** The extension's file that the entry is about. */
  file?: string;
  line?: number;
}

export const extensionOperations = {
  'extensions.list': needs('extensions').takes({}).reads<{ folder: string; modules: ExtensionSummary[] }>(),
  'extensions.switch': needs('extensions').takes({ file: z.string(), on: z.boolean() }).gives(),
  'extensions.create': needs('extensions').takes(inEntity).gives<{ path: string }>(),
  'extensions.openFolder': needs('thisComputer', 'extensions').takes({}).reads(),
  'log.recent': needs('extensions').takes({}).reads<LogEntry[]>(),
};
