import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { Workspace } from '../workspace/workspace';
import { removeFolder, scratchIn } from './disk';

/** An empty workspace that takes no writes. An app runs on it, with its jobs and transfers, while its own is damaged. */
export function openStandIn(folder: string): Workspace {
  const workspace = Workspace.create(join(scratchIn(tmpdir()), basename(folder) || 'Workspace'));
  workspace.database.$client.pragma('query_only = ON');
  return workspace;
}

export function removeStandIn({ folder }: Workspace): void {
  removeFolder(dirname(folder));
}
