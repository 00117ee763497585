import { type ReactNode, useState } from 'react';
import { useAct } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { FolderInput } from './folder-input';

export function OpenWorkspaceDialog({ onClose }: { onClose(): void }): ReactNode {
  const [folder, setFolder] = useState('');
  const open = useAct('workspace.open', { inline: true, onDone: onClose });
  return (
    <FormDialog
      title="Open workspace"
      action="Open"
      ready={folder.trim() !== ''}
      work={open}
      onSubmit={() => open.mutate({ folder })}
      onClose={onClose}
    >
      <FolderInput label="The workspace's folder" value={folder} onChange={setFolder} focused />
    </FormDialog>
  );
}
