import { Select, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { DeviceRow } from '../../src-shared/operations/sync';
import { saveFile } from '../core/transfer';
import { useJob } from '../core/use-job';
import { FormDialog } from '../parts/form-dialog';
import { JobProgress } from '../parts/job-progress';
import { takesFiles } from './device-facts';
import { SavedFileDialog } from './saved-file-dialog';

const ALL = 'all';
const OPTIONS_SHOWN = 50;

interface Props {
  others: DeviceRow[];
  /** The id of the device to offer first. */
  device?: string;
  onClose(): void;
}

export function ExportDialog({ others, device, onClose }: Props): ReactNode {
  const [chosen, setChosen] = useState(device ?? ALL);
  const job = useJob('sync.export', ({ file }) => saveFile(file));
  const readers = others.filter(takesFiles);
  const reader = readers.find(({ id }) => id === chosen);
  if (job.data) {
    const steps = [
      `Take the file to ${reader?.name ?? 'the other devices'}, on a USB stick or in any other way.`,
      'There, open Sync and choose “Import sync files”.',
      'Bring a file back and import it here. This device then has their work too, and knows that its own has arrived.',
    ];
    return <SavedFileDialog title="The sync file is ready" report={job.data} steps={steps} onClose={onClose} />;
  }
  return (
    <FormDialog
      title="Save a sync file"
      action="Save the file"
      size={520}
      work={job}
      onSubmit={() => job.mutate({ device: reader?.id })}
      onClose={onClose}
    >
      <Text c="dimmed">The file is encrypted, and only the devices of this registry can read it.</Text>
      <Select
        label="For"
        description={
          reader
            ? `It holds only what ${reader.name} is not known to have, so it is smaller.`
            : 'It holds everything, so it is right for any of them. Choose one device for a smaller file.'
        }
        searchable={readers.length > 8}
        limit={OPTIONS_SHOWN}
        nothingFoundMessage="No device has that name"
        disabled={job.isPending}
        data={[
          { value: ALL, label: 'All devices' },
          ...readers.map(({ id, name, tag, kind }) => ({
            value: id,
            label: tag && kind === 'laptop' ? `${name} (${tag})` : name,
          })),
        ]}
        value={chosen}
        onFocus={(event) => event.currentTarget.select()}
        onChange={(id) => id && setChosen(id)}
      />
      {job.isPending && <JobProgress progress={job.progress} />}
    </FormDialog>
  );
}
