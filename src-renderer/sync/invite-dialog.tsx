import { Alert, Checkbox, Fieldset, PasswordInput, Stack, Text, TextInput } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { IconPuzzle } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { passphraseSchema, type SyncStatus } from '../../src-shared/operations/sync';
import { placeErrors } from '../accounts/field-errors';
import { REVEAL } from '../accounts/new-password';
import { saveFile } from '../core/transfer';
import { useJob } from '../core/use-job';
import { FormDialog } from '../parts/form-dialog';
import { JobProgress } from '../parts/job-progress';
import { SavedFileDialog } from './saved-file-dialog';
import { filesText } from './unpublished-extensions';

export function InviteDialog({ status, onClose }: { status: SyncStatus; onClose(): void }): ReactNode {
  const [given, set] = useSetState({ name: '', passphrase: '', administers: false });
  const [repeated, setRepeated] = useState('');
  const [isTried, setTried] = useState(false);
  const job = useJob('sync.invite', ({ file }) => saveFile(file));
  const { name, passphrase, administers } = given;
  if (job.data) {
    const steps = [
      `Take the file to ${name.trim()}. Tell its user the passphrase in another way than with the file.`,
      'There, start Fieldstone and choose “Join a registry”.',
      'Its user signs in with their account, or with the invitation code that you gave them under Users and access.',
    ];
    return <SavedFileDialog title="The invitation is ready" report={job.data} steps={steps} onClose={onClose} />;
  }

  const { at, rest } = placeErrors(job.error, ['name', 'passphrase']);
  const weakness = passphraseSchema.safeParse(passphrase).error?.issues[0]?.message;
  const differs = isTried ? passphrase !== repeated : !passphrase.startsWith(repeated);
  const { unpublished } = status.extensions;
  return (
    <FormDialog
      title="Invite a device"
      action="Save the invitation"
      size={520}
      ready={name.trim() !== '' && passphrase !== ''}
      work={{ isPending: job.isPending, error: rest }}
      onSubmit={() => (weakness || passphrase !== repeated ? setTried(true) : job.mutate(given))}
      onClose={onClose}
    >
      <Text c="dimmed">
        With this file, one more laptop joins the registry. It holds every record, and the accounts as they are now, so
        first invite the laptop’s user under Users and access.
      </Text>
      <Fieldset variant="unstyled" mx={0} disabled={job.isPending}>
        <Stack gap="sm">
          <TextInput
            label="Name of the device"
            description="Everyone sees it in lists and in history. It can be changed later."
            maxLength={100}
            data-autofocus
            value={name}
            error={at.name}
            onChange={(event) => set({ name: event.currentTarget.value })}
          />
          <PasswordInput
            label="Passphrase"
            description="Whoever has both it and the file can read every record. A few unrelated words make a good one."
            autoComplete="new-password"
            visibilityToggleButtonProps={REVEAL}
            value={passphrase}
            error={at.passphrase ?? (isTried && weakness)}
            onChange={(event) => set({ passphrase: event.currentTarget.value })}
          />
          <PasswordInput
            label="The passphrase once more"
            autoComplete="new-password"
            value={repeated}
            error={differs && 'The two passphrases differ.'}
            onChange={(event) => setRepeated(event.currentTarget.value)}
          />
          {status.own.administers && (
            <Checkbox
              label="It is an administrator’s device"
              description="An administrator can then revoke devices from it, and publish extensions, which every device runs."
              checked={administers}
              onChange={(event) => set({ administers: event.currentTarget.checked })}
            />
          )}
        </Stack>
      </Fieldset>
      {status.own.administers && unpublished.length > 0 && (
        <Alert color="blue" role="note" icon={<IconPuzzle size={18} />}>
          Inviting also publishes this device’s extensions, which every device then runs: {filesText(unpublished)}.
        </Alert>
      )}
      {job.isPending && <JobProgress progress={job.progress} />}
    </FormDialog>
  );
}
