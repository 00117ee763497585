import { Fieldset, PasswordInput, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useRef, useState } from 'react';
import { INVITATION_ENDING, type Joined } from '../../src-shared/operations/sync';
import { sizeText } from '../../src-shared/text/size';
import { counted, quoted } from '../../src-shared/text/wording';
import { placeErrors } from '../accounts/field-errors';
import { REVEAL } from '../accounts/new-password';
import { Warnings } from '../backups/warnings';
import { useAct, useRead } from '../core/queries';
import { useJob } from '../core/use-job';
import { FileDrop } from '../parts/file-drop';
import { FormDialog } from '../parts/form-dialog';
import { JobProgress } from '../parts/job-progress';
import { ErrorNote } from '../parts/states';
import { FolderInput } from '../workspaces/folder-input';
import { ReportDialog } from './report-dialog';
import { useUpload } from './use-upload';

function Welcome({ joined }: { joined: Joined }): ReactNode {
  const { name, tag, created, attachments, newFolder, warnings } = joined;
  const open = useAct('workspace.open', { inline: true });
  const goOn = (): void => {
    if (newFolder !== null) return void (open.isPending || open.mutate({ folder: newFolder }));
    history.replaceState(null, '', '#/');
    location.reload();
  };
  return (
    <ReportDialog title="This laptop has joined the registry" action="Go on to sign in" onClose={goOn}>
      <Text>
        It is now the device {quoted(name)}, with {counted(created, 'record')} and {counted(attachments, 'attachment')}.
        The codes that it gives out have the tag {tag}.
      </Text>
      <Text>
        Sign in with your account in this registry. If you have none yet, choose “I have an invitation”, and enter the
        code that your administrator gave you.
      </Text>
      {newFolder !== null && <Text c="dimmed">Its workspace is in {newFolder}</Text>}
      <Warnings warnings={warnings} />
      <ErrorNote error={open.error} />
    </ReportDialog>
  );
}

export function JoinDialog({ onClose }: { onClose(): void }): ReactNode {
  const isHere = useRead('sync.canJoinHere', {}).data;
  const suggested = useRead('app.places', {}).data?.suggestedParent;
  const [typed, setParent] = useState<string | null>(null);
  const [passphrase, setPassphrase] = useState('');
  const input = useRef<HTMLInputElement>(null);
  const upload = useUpload({ isSignedIn: false });
  const sent = useMutation({ mutationFn: upload.send });
  const job = useJob('sync.join');
  if (job.data) return <Welcome joined={job.data} />;

  const parent = typed ?? suggested ?? '';
  const { at, rest } = placeErrors(job.error, ['passphrase']);
  const chosen = sent.error ? undefined : sent.variables;
  return (
    <FormDialog
      title="Join a registry"
      action="Join"
      size={520}
      ready={sent.data !== undefined && passphrase !== ''}
      work={{ isPending: job.isPending, error: sent.error ?? rest }}
      onSubmit={() => sent.data && job.mutate({ file: sent.data, passphrase, parent })}
      // Joining may be past cancelling, and then its end must be shown.
      onClose={job.isPending ? job.cancel : onClose}
    >
      <Text c="dimmed">
        This laptop gets the forms, accounts and records of your team. Ask your administrator for an invitation file and
        its passphrase. No network is needed.
      </Text>
      <Fieldset variant="unstyled" mx={0} disabled={job.isPending || sent.isPending}>
        <Stack>
          <FileDrop
            title={chosen?.name ?? 'Choose the invitation file'}
            about={chosen ? sizeText(chosen.size) : `Or drop it here. Its name ends in ${INVITATION_ENDING}.`}
            accept={INVITATION_ENDING}
            onFile={(file) => {
              job.reset();
              sent.mutate(file);
              input.current?.focus();
            }}
          />
        </Stack>
      </Fieldset>
      <PasswordInput
        ref={input}
        label="Passphrase"
        autoComplete="off"
        visibilityToggleButtonProps={REVEAL}
        readOnly={job.isPending}
        value={passphrase}
        error={at.passphrase}
        onChange={(event) => setPassphrase(event.currentTarget.value)}
      />
      {isHere === false && !job.isPending && (
        <div>
          <FolderInput label="Create its workspace in" value={parent} onChange={setParent} />
          <Text size="xs" c="dimmed" mt={5}>
            The registry gets a workspace of its own. The one that is open now stays as it is, and is not synced.
          </Text>
        </div>
      )}
      {(sent.isPending || job.isPending) && <JobProgress progress={upload.progress ?? job.progress} />}
    </FormDialog>
  );
}
