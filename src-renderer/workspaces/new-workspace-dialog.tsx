import { Checkbox, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAct, useRead } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { FolderInput } from './folder-input';

export function NewWorkspaceDialog({ onClose }: { onClose(): void }): ReactNode {
  const [name, setName] = useState('');
  const [typed, setParent] = useState<string | null>(null);
  const suggested = useRead('app.places', {}).data?.suggestedParent;
  const parent = typed ?? suggested ?? '';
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
