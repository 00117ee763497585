import { Button, Checkbox, Fieldset, Group, Modal, PasswordInput, Radio, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { create } from 'zustand';
import type { BackupReport } from '../../src-shared/operations/backups';
import { sizeText } from '../../src-shared/text/size';
import { counted } from '../../src-shared/text/wording';
import { useAppState } from '../core/app-state';
import { useRead } from '../core/queries';
import { saveFile } from '../core/transfer';
import { useJob } from '../core/use-job';
import { FormDialog } from '../parts/form-dialog';
import { JobProgress } from '../parts/job-progress';
import { Actions } from '../parts/screen';
import { FolderInput } from '../workspaces/folder-input';
import { Warnings } from './warnings';

const useLastFolder = create(() => '');

function Made({ report, onClose }: { report: BackupReport & { path?: string }; onClose(): void }): ReactNode {
  const { records, attachments, bytes, path, encrypted } = report;
  return (
    <Modal opened title="The backup is made" size={520} onClose={onClose}>
      <Stack gap="sm">
        <Text>
          It holds {counted(records, 'record')} and {counted(attachments, 'attachment')} in {sizeText(bytes)}, and was
          read back without a fault.
        </Text>
        <Text c="dimmed" style={{ overflowWrap: 'anywhere' }}>
          {path ?? 'It is among your downloads. Copy it to another disk.'}
        </Text>
        {!encrypted && <Text>It is not encrypted, so whoever has the file can read every record.</Text>}
        <Warnings warnings={report.warnings} />
        <Actions>
          <Button onClick={onClose} data-autofocus>
            Done
          </Button>
        </Actions>
      </Stack>
    </Modal>
  );
}

export function BackupDialog({ onClose }: { onClose(): void }): ReactNode {
  const isLocal = useAppState().folder !== null;
  const isDesktop = useRead('app.places', {}, { enabled: isLocal }).data?.canChooseFolder === true;
  const folder = useLastFolder();
  const [chosen, setWay] = useState('download');
  const [passphrase, setPassphrase] = useState('');
  const [repeated, setRepeated] = useState('');
  const [basemaps, setBasemaps] = useState(false);
  const save = useJob('backups.save');
  const download = useJob('backups.download', ({ file }) => saveFile(file));
  const isToFolder = isDesktop || chosen === 'folder';
  const job = isToFolder ? save : download;
  if (job.data) return <Made report={job.data} onClose={onClose} />;

  const contents = { basemaps, passphrase: passphrase || undefined };
  return (
    <FormDialog
      title="Make a backup"
      action="Make the backup"
      size={520}
      ready={passphrase === repeated && (!isToFolder || folder.trim() !== '')}
      work={job}
      onSubmit={() => (isToFolder ? save.mutate({ ...contents, folder }) : download.mutate(contents))}
      onClose={onClose}
    >
      <Text c="dimmed">
        One file holds the records with their history, the accounts, the attachments and the extensions. Others can
        carry on working meanwhile.
      </Text>
      <Fieldset variant="unstyled" mx={0} disabled={job.isPending}>
        <Stack gap="sm">
          {isLocal && !isDesktop && (
            <Radio.Group label="Where" value={chosen} onChange={setWay}>
              <Group mt={6}>
                <Radio value="download" label="Download it" />
                <Radio value="folder" label="Write it straight to a folder or a USB disk" />
              </Group>
            </Radio.Group>
          )}
          {isToFolder && (
            <FolderInput
              label="Folder for the backup"
              value={folder}
              focused
              onChange={(typed) => useLastFolder.setState(typed, true)}
            />
          )}
          <PasswordInput
            label="Passphrase"
            description="Optional. It encrypts the file, and nobody can restore the backup without it."
            autoComplete="new-password"
            value={passphrase}
            onChange={(event) => setPassphrase(event.currentTarget.value)}
          />
          {(passphrase !== '' || repeated !== '') && (
            <PasswordInput
              label="The passphrase once more"
              autoComplete="new-password"
              value={repeated}
              error={!passphrase.startsWith(repeated) && 'The two passphrases differ.'}
              onChange={(event) => setRepeated(event.currentTarget.value)}
            />
          )}
          <Checkbox
            label="Put in the basemaps too"
            description="They can be large, and can be added again from their own files."
            checked={basemaps}
            onChange={(event) => setBasemaps(event.currentTarget.checked)}
          />
        </Stack>
      </Fieldset>
      {job.isPending && <JobProgress progress={job.progress} />}
    </FormDialog>
  );
}
