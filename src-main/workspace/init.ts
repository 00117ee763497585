import { addSamples } from './samples';
import type { UserFolder } from './user-folder';
import { isWorkspace, Workspace } from './workspace';

/** Creates a workspace and closes it again. */
export async function initWorkspace(
  folder: string,
  { name, samples }: { name?: string; samples: boolean },
): Promise<void> {
  const workspace = Workspace.create(folder);
  try {
    if (name) workspace.settings.update({ workspaceName: name });
    if (samples) await addSamples(workspace);
  } finally {
    await workspace.close();
  }
}

/** The app makes the workspace that it is started on, if that is not there yet. */
export async function ensureWorkspace(folder: string, user: UserFolder): Promise<void> {
  if (isWorkspace(folder)) return;
  await initWorkspace(folder, { name: folder === user.defaultWorkspace ? 'My workspace' : undefined, samples: false });
}
