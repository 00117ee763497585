import { join } from 'node:path';
import { type Database, prepared } from './database';

/** What has been worked out from a workspace up to one change, and can be worked out again. Writing it needs no lock. */
export const cacheIn = (workspaceFolder: string): string => join(workspaceFolder, 'cache');

/** What tells a change from one with the same `num` in a log that has been restored, or belongs to another workspace. */
export function changeMarkOf(database: Database, num: number): string {
  const source = "SELECT device || ':' || seq || ' ' || at FROM changes WHERE num = ?";
  return prepared<string>(database, source).pluck().get(num) ?? '';
}
