import type { ComponentType, ReactNode } from 'react';
import { useLocation, useRoute } from 'wouter';
import { RestoreDialog } from '../backups/restore-dialog';
import { useAppState } from '../core/app-state';
import { useAppEvent } from '../core/call';
import { paths } from '../core/paths';
import { useRead } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { ExportDialog } from '../profiles/export-dialog';
import { ImportProfileDialog } from '../profiles/import-profile-dialog';
import { NewProfileDialog } from '../profiles/new-profile-dialog';
import { JoinDialog } from '../sync/join-dialog';
import { NewWorkspaceDialog } from '../workspaces/new-workspace-dialog';
import { OpenWorkspaceDialog } from '../workspaces/open-workspace-dialog';
import { type DialogName, showDialog, useOpenDialog } from './dialog-store';

/** The native menu does not know which profile is open. */
function ExportOpenProfile({ onClose }: { onClose(): void }): ReactNode {
  const { settings } = useAppState();
  const [, route] = useRoute('/p/:profile/*?');
  const all = useRead('profiles.list', {}).data;
  if (!all) return null;
  const open = all.find(({ key }) => key === (route?.profile ?? settings.profile)) ?? all[0];
  if (open) return <ExportDialog profile={open.key} onClose={onClose} />;
  return (
    <FormDialog title="Export this profile" action="Export" ready={false} onSubmit={onClose} onClose={onClose}>
      This workspace has no profile yet.
    </FormDialog>
  );
}

const DIALOGS: Record<DialogName, ComponentType<{ onClose(): void }>> = {
  newWorkspace: NewWorkspaceDialog,
  openWorkspace: OpenWorkspaceDialog,
  restoreWorkspace: RestoreDialog,
  joinRegistry: JoinDialog,
  newProfile: NewProfileDialog,
  importProfile: ImportProfileDialog,
  exportProfile: ExportOpenProfile,
};

/** The dialogs that any screen, or the native menu, can open. */
export function Dialogs({ only }: { only?: DialogName[] }): ReactNode {
  const [, navigate] = useLocation();
  const name = useOpenDialog();
  useAppEvent((event) => {
    if (!('command' in event)) return;
    const { command } = event;
    if (only?.some((each) => each === command) === false) return;
    if (command === 'extensions' || command === 'settings') navigate(paths[command]);
    else if (command !== 'commands') showDialog(command);
  });
  if (!name || only?.includes(name) === false) return null;
  const Dialog = DIALOGS[name];
  return <Dialog onClose={() => showDialog(null)} />;
}
