import type { ComponentType, ReactNode } from 'react';
import { useLocation } from 'wouter';
import { useAppEvent } from '../core/call';
import { paths } from '../core/paths';
import { ImportProfileDialog } from '../profiles/import-profile-dialog';
import { NewProfileDialog } from '../profiles/new-profile-dialog';
import { NewWorkspaceDialog } from '../workspaces/new-workspace-dialog';
import { OpenWorkspaceDialog } from '../workspaces/open-workspace-dialog';
import { type DialogName, showDialog, useOpenDialog } from './dialog-store';

const DIALOGS: Record<DialogName, ComponentType<{ onClose(): void }>> = {
  newWorkspace: NewWorkspaceDialog,
  openWorkspace: OpenWorkspaceDialog,
  newProfile: NewProfileDialog,
  importProfile: ImportProfileDialog,
};

/** The dialogs that any screen, or the native menu, can open. */
export function Dialogs(): ReactNode {
  const [, navigate] = useLocation();
  const name = useOpenDialog();
  useAppEvent((event) => {
    if (!('command' in event)) return;
    const { command } = event;
    if (command === 'extensions' || command === 'settings') navigate(paths[command]);
    else showDialog(command);
  });
  if (!name) return null;
  const Dialog = DIALOGS[name];
  return <Dialog onClose={() => showDialog(null)} />;
}
