import { Checkbox, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAppState } from '../core/app-state';
import { useAct } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { FolderInput } from './folder-input';

export function NewWorkspaceDialog({ onClose }: { onClose(): void }): ReactNode {
  const [name, setName] = useState('');
  const [parent, setParent] = useState(useAppState().suggestedParent);
  const [samples, setSamples] = useState(false);
  const create = useAct('workspace.create', { inline: true });
  return (
    <FormDialog
      title="New workspace"
      action="Create"
      ready={name.trim() !== '' && parent.trim() !== ''}
      work={create}
      onSubmit={() => create.mutate({ name, parent, samples })}
      onClose={onClose}
    >
      <Text c="dimmed">A workspace is one folder that holds profiles, records and extensions.</Text>
      <TextInput
        label="Name"
        value={name}
        maxLength={100}
        onChange={(event) => setName(event.currentTarget.value)}
        data-autofocus
      />
      <FolderInput label="Create it in" value={parent} onChange={setParent} />
      <Checkbox
        label="Add the sample profiles and records"
        checked={samples}
        onChange={(event) => setSamples(event.currentTarget.checked)}
      />
    </FormDialog>
  );
}
