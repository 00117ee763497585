import { Button, Group, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAct, useRead } from '../core/queries';

interface Props {
  label: string;
  value: string;
  focused?: boolean;
  onChange(folder: string): void;
}

/** A path that can be typed, or chosen in the system's dialog where the host has one. */
export function FolderInput({ label, value, focused, onChange }: Props): ReactNode {
  const canChooseFolder = useRead('app.places', {}).data?.canChooseFolder;
  const choose = useAct('app.chooseFolder', { onDone: (folder) => folder && onChange(folder) });
  return (
    <Group align="flex-end" gap="xs">
      <TextInput
        flex={1}
        label={label}
        value={value}
        onChange={(event) => onChange(event.currentTarget.value)}
        data-autofocus={focused}
      />
      {canChooseFolder && (
        <Button variant="default" onClick={() => choose.mutate({ title: label })}>
          Browse…
        </Button>
      )}
    </Group>
  );
}
