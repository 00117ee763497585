import { Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { proposeKey } from '../../src-shared/profile/names';
import { PROFILE_FORMAT, PROFILE_FORMAT_VERSION } from '../../src-shared/profile/profile';
import { useAppState } from '../core/app-state';
import { paths } from '../core/paths';
import { useAct } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';

export function NewProfileDialog({ onClose }: { onClose(): void }): ReactNode {
  const [, navigate] = useLocation();
  const { language } = useAppState().settings;
  const [name, setName] = useState('');
  const label = name.trim();
  const definition = {
    format: PROFILE_FORMAT,
    formatVersion: PROFILE_FORMAT_VERSION,
    key: proposeKey(label, []),
    label,
    languages: [language],
    entities: [],
  };
  const create = useAct('profiles.create', {
    inline: true,
    onDone({ key }) {
      navigate(paths.design(key));
      onClose();
    },
  });
  return (
    <FormDialog
      title="New profile"
      action="Create"
      ready={label !== ''}
      work={create}
      onSubmit={() => create.mutate({ definition })}
      onClose={onClose}
    >
      <Text c="dimmed">It opens in the designer, where you add its entities and fields.</Text>
      <TextInput
        label="Profile name"
        value={name}
        onChange={(event) => setName(event.currentTarget.value)}
        data-autofocus
      />
    </FormDialog>
  );
}
