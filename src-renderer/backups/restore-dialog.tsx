import { DataList, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { ShelvedBackup, StagedRestore } from '../../src-shared/operations/backups';
import { quoted } from '../../src-shared/text/wording';
import { call } from '../core/call';
import { useAct, useRead } from '../core/queries';
import { useJob } from '../core/use-job';
import { FormDialog } from '../parts/form-dialog';
import { JobProgress } from '../parts/job-progress';
import { FolderInput } from '../workspaces/folder-input';
import { noteRestore } from './restore-notice';
import { useAnyMoment } from './shelf-table';
import { useBackupSource } from './use-backup-source';
import { Warnings } from './warnings';

interface Props {
  /** The folder of the open workspace. Without it, the backup becomes a new workspace. */
  replacing?: string;
  backup?: ShelvedBackup;
  onClose(): void;
}

function Confirmation({ staged, replacing, onClose }: Props & { staged: StagedRestore }): ReactNode {
  const moment = useAnyMoment();
  const { folder, stage, present } = staged;
  const finish = useAct('restore.finish', { inline: true });
  const facts = {
    Workspace: staged.workspaceName,
    Made: moment(staged.madeAt),
    Records: staged.records.toLocaleString(),
    ...(present && { 'Records now': present.records.toLocaleString() }),
    Attachments: staged.attachments.toLocaleString(),
  };
  return (
    <FormDialog
      title="Restore this backup?"
      action="Restore"
      size={520}
      destructive={replacing !== undefined}
      work={{ ...finish, isPending: finish.isPending || finish.isSuccess }}
      onSubmit={() => {
        // The page is loaded afresh as soon as it is done, which can be before the reply has come.
        noteRestore(true);
        finish.mutate({ folder, stage }, { onError: () => noteRestore(false) });
      }}
      onClose={() => {
        if (finish.isPending) return;
        call('restore.discard', { folder, stage }).catch(() => {});
        onClose();
      }}
    >
      <Text>The backup has been checked, and is sound.</Text>
      <DataList labelWidth={110} gap={4}>
        {Object.entries(facts).map(([label, value]) => (
          <DataList.Item key={label}>
            <DataList.ItemLabel>{label}</DataList.ItemLabel>
            <DataList.ItemValue>{value}</DataList.ItemValue>
          </DataList.Item>
        ))}
      </DataList>
      <Warnings warnings={staged.warnings} />
      {present && present.workspaceName !== staged.workspaceName && (
        <Warnings
          warnings={[`It may be of another workspace, since this one is called ${quoted(present.workspaceName)}.`]}
        />
      )}
      <Text>
        {replacing === undefined
          ? 'It becomes a new workspace, and opens.'
          : 'It replaces this workspace, so whatever was saved since is no longer shown. The present workspace is kept among the automatic backups, and can be put back.'}
      </Text>
      <Text c="dimmed">Everyone then signs in with the password that they had when the backup was made.</Text>
    </FormDialog>
  );
}

export function RestoreDialog({ replacing, backup, onClose }: Props): ReactNode {
  const moment = useAnyMoment();
  const job = useJob('restore.stage');
  const { input, error, fields } = useBackupSource(job, backup?.path);
  const [name, setName] = useState(() => 'Restored workspace');
  const [typed, setParent] = useState<string | null>(null);
  const suggested = useRead('app.places', {}).data?.suggestedParent;
  const parent = typed ?? suggested ?? '';
  if (job.data) return <Confirmation staged={job.data} replacing={replacing} onClose={onClose} />;

  const target = replacing === undefined ? { folder: parent, name } : { folder: replacing };
  return (
    <FormDialog
      title={backup ? `Restore the backup of ${moment(backup.at)}` : 'Restore a backup'}
      action="Check the backup"
      size={520}
      ready={input !== null && Object.values(target).every((text) => text.trim() !== '')}
      work={{ isPending: job.isPending, error }}
      onSubmit={() => input && job.mutate({ ...input, ...target })}
      onClose={onClose}
    >
      <Text c="dimmed">
        The backup is unpacked and checked first. Nothing changes until you have seen what it holds.
      </Text>
      {fields}
      {replacing === undefined && (
        <>
          <TextInput
            label="Name of the new folder"
            value={name}
            maxLength={100}
            onChange={(event) => setName(event.currentTarget.value)}
          />
          <FolderInput label="Create it in" value={parent} onChange={setParent} />
        </>
      )}
      {job.isPending && <JobProgress progress={job.progress} />}
    </FormDialog>
  );
}
