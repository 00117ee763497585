import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { v7 as uuidv7 } from 'uuid';
import { cacheIn } from '../store/cache';
import { ColumnFile } from './column-file';

const ENDING = '.column';

/** Keys are the users', and are no safe names for files. */
const stemOf = (entity: number, key: string): string =>
  `${entity}-${createHash('sha256').update(key).digest('hex').slice(0, 16)}-`;

/** Where a workspace keeps its column files. All of it can be made again. */
export class ColumnFolder {
  private readonly path: string;

  constructor(workspaceFolder: string) {
    this.path = cacheIn(workspaceFolder);
  }

  /** Undefined if there is none that can be read. */
  open(entity: number, key: string): ColumnFile | undefined {
    try {
      const name = this.namesOf(entity, key).findLast((each) => each.endsWith(ENDING));
      return name === undefined ? undefined : new ColumnFile(join(this.path, name));
    } catch {
      return undefined;
    }
  }

  /** `write` makes the file. It is seen only when it is whole, and then replaces the earlier ones. */
  replace(entity: number, key: string, write: (path: string) => void): void {
    mkdirSync(this.path, { recursive: true });
    const earlier = this.namesOf(entity, key);
    const path = join(this.path, stemOf(entity, key) + uuidv7());
    try {
      write(path);
      renameSync(path, path + ENDING);
    } finally {
      rmSync(path, { force: true });
    }
    for (const name of earlier) rmSync(join(this.path, name), { force: true });
  }

  clear(): void {
    rmSync(this.path, { recursive: true, force: true, maxRetries: 3 });
  }

  private namesOf(entity: number, key: string): string[] {
    const stem = stemOf(entity, key);
    return readdirSync(this.path)
      .filter((name) => name.startsWith(stem))
      .toSorted();
  }
}
