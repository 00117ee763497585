import { Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { DeviceRow } from '../../src-shared/operations/sync';
import { quoted } from '../../src-shared/text/wording';
import { placeErrors } from '../accounts/field-errors';
import { useAct } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';

interface Props {
  device: DeviceRow;
  onClose(): void;
}

export function RenameDialog({ device, onClose }: Props): ReactNode {
  const [name, setName] = useState(device.name);
  const rename = useAct('sync.rename', { inline: true, onDone: onClose });
  const { at, rest } = placeErrors(rename.error, ['name']);
  return (
    <FormDialog
      title={`Rename ${quoted(device.name)}`}
      action="Rename"
      ready={name.trim() !== ''}
      work={{ isPending: rename.isPending, error: rest }}
      onSubmit={() => rename.mutate({ device: device.id, name })}
      onClose={onClose}
    >
      <TextInput
        label="Name"
        description="Its tag, and the codes that it has given out, stay as they are."
        maxLength={100}
        data-autofocus
        value={name}
        error={at.name}
        onFocus={(event) => event.currentTarget.select()}
        onChange={(event) => setName(event.currentTarget.value)}
      />
    </FormDialog>
  );
}

export function RevokeDialog({ device, onClose }: Props): ReactNode {
  const revoke = useAct('sync.revoke', { inline: true, onDone: onClose });
  return (
    <FormDialog
      title={`Revoke ${quoted(device.name)}?`}
      action="Revoke for good"
      destructive
      size={500}
      work={revoke}
      onSubmit={() => revoke.mutate({ device: device.id })}
      onClose={onClose}
    >
      <Text>
        Do this when a device is lost, stolen or given away. Each other device stops exchanging with it after its own
        next sync. This cannot be undone.
      </Text>
      <Text>
        What has already arrived from it stays. Work that is only on it can no longer be taken in, so import a last file
        from it first if you can.
      </Text>
      {/* It takes the focus, so that a second Enter revokes nothing. */}
      <Text c="dimmed" tabIndex={-1} data-autofocus style={{ outline: 'none' }}>
        It keeps the records that it has. They cannot be erased from here.
      </Text>
    </FormDialog>
  );
}
