import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { messageOf } from '../../src-shared/errors';
import type { LogEntry } from '../../src-shared/operations/extensions';
import { LOG_LEVELS, type LogLevel } from '../../src-shared/settings';

const FILE_LIMIT = 1024 * 1024;
const OLD_FILES = 4;
const MESSAGE_LIMIT = 4000;

const entrySchema = z.object({
  time: z.string(),
  level: z.enum(LOG_LEVELS),
  message: z.string(),
  file: z.string().optional(),
  line: z.number().optional(),
});

export type Place = Pick<LogEntry, 'file' | 'line'>;

/**
 * A rotating log of JSON lines. Each entry is appended at once and no file is held open, so the last
 * entry before a crash is kept, and the app and the command line can share the log.
 */
export class Log {
  constructor(
    private readonly folder: string,
    private readonly level: () => LogLevel,
    private readonly onWrite: () => void,
  ) {}

  write(level: LogLevel, message: string, place: Place = {}): void {
    if (LOG_LEVELS.indexOf(level) < LOG_LEVELS.indexOf(this.level())) return;
    const entry: LogEntry = {
      time: new Date().toISOString(),
      level,
      ...place,
      message: message.slice(0, MESSAGE_LIMIT),
    };
    try {
      mkdirSync(this.folder, { recursive: true });
      if ((statSync(this.path(0), { throwIfNoEntry: false })?.size ?? 0) >= FILE_LIMIT) this.rotate();
      appendFileSync(this.path(0), `${JSON.stringify(entry)}\n`);
      this.onWrite();
    } catch (error) {
      // A log that cannot be written must not fail the work that it describes.
      console.error(`Could not write the log (${messageOf(error)}): ${entry.message}`);
    }
  }

  /** Newest first. */
  recent(limit = 300): LogEntry[] {
    const paths = [this.path(1), this.path(0)].filter((path) => existsSync(path));
    const lines = paths.flatMap((path) => readFileSync(path, 'utf8').split('\n').filter(Boolean));
    return lines.slice(-limit).toReversed().map(readEntry);
  }

  private path(age: number): string {
    return join(this.folder, age === 0 ? 'fieldstone.log' : `fieldstone.${age}.log`);
  }

  private rotate(): void {
    for (let age = OLD_FILES - 1; age >= 0; age -= 1) {
      if (existsSync(this.path(age))) renameSync(this.path(age), this.path(age + 1));
    }
  }
}

function readEntry(line: string): LogEntry {
  try {
    return entrySchema.parse(JSON.parse(line));
  } catch {
    // A power cut can leave half a line.
    return { time: '', level: 'warn', message: line };
  }
}
