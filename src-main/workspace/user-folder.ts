import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { z } from 'zod';
import type { RecentWorkspace } from '../../src-shared/operations/workspace';
import { isWorkspace } from './workspace';

const RECENT_LIMIT = 10;

const recentSchema = z.object({
  formatVersion: z.literal(1),
  workspaces: z.array(z.object({ name: z.string(), folder: z.string() })),
});

/** The user's data folder: the default workspace, and the list of those opened lately. */
export class UserFolder {
  constructor(readonly path = process.env.FIELDSTONE_HOME || envPaths('fieldstone', { suffix: '' }).data) {}

  get defaultWorkspace(): string {
    return resolve(this.path, 'workspace');
  }

  /** The workspace that is `named`, else that of `FIELDSTONE_WORKSPACE`, else the default one. */
  workspaceFolder(named: string | undefined): string {
    return resolve(named || process.env.FIELDSTONE_WORKSPACE || this.defaultWorkspace);
  }

  recent(): RecentWorkspace[] {
    try {
      const { workspaces } = recentSchema.parse(JSON.parse(readFileSync(this.recentFile, 'utf8')));
      return workspaces.filter(({ folder }) => isWorkspace(folder));
    } catch {
      // The list is a convenience. A missing or damaged one is an empty one.
      return [];
    }
  }

  remember(workspace: RecentWorkspace): void {
    const workspaces = [workspace, ...this.recent().filter(({ folder }) => folder !== workspace.folder)];
    const temporary = `${this.recentFile}.${process.pid}`;
    mkdirSync(this.path, { recursive: true });
    writeFileSync(temporary, JSON.stringify({ formatVersion: 1, workspaces: workspaces.slice(0, RECENT_LIMIT) }));
    renameSync(temporary, this.recentFile);
  }

  private get recentFile(): string {
    return join(this.path, 'recent.json');
  }
}
