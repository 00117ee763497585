import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { counted } from '../../src-shared/text/wording';
import { useJob } from '../core/use-job';
import { FormDialog } from '../parts/form-dialog';
import { JobProgress } from '../parts/job-progress';
import { toast } from '../parts/toast';

interface Props {
  profile: string;
  entity: string | undefined;
  count: number;
  onClose(): void;
}

export function UpdateDialog({ profile, entity, count, onClose }: Props): ReactNode {
  const job = useJob('review.update', ({ updated, refused }) => {
    const rest = refused > 0 ? ` The rules refused ${refused.toLocaleString()}.` : '';
    toast({ level: refused > 0 ? 'warning' : 'success', message: `Updated ${counted(updated, 'record')}.${rest}` });
    onClose();
  });
  return (
    <FormDialog
      title={`Update ${counted(count, 'record')}?`}
      action="Update"
      work={job}
      onSubmit={() => job.mutate({ profile, entity })}
      onClose={onClose}
    >
      <Text>
        Each is saved again under today's rules, which compute values afresh and clear the fields that they hide. The
        earlier values stay in each record's history.
      </Text>
      {job.isPending && <JobProgress progress={job.progress} />}
    </FormDialog>
  );
}
