import { Button, Modal, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { undoSummary } from '../../src-shared/imports/wording';
import type { EarlierImport } from '../../src-shared/operations/imports';
import { counted } from '../../src-shared/text/wording';
import { useJob } from '../core/use-job';
import { FormDialog } from '../parts/form-dialog';
import { JobProgress } from '../parts/job-progress';
import { Remarks } from '../parts/remarks';
import { Actions } from '../parts/screen';

interface Props extends Pick<EarlierImport, 'id' | 'fileName' | 'created' | 'updated'> {
  onClose(isUndone: boolean): void;
}

export function UndoDialog({ id, fileName, created, updated, onClose }: Props): ReactNode {
  const undo = useJob('imports.undo');
  if (undo.data) {
    const kept = undo.data.kept.map(({ title, reason }) => ({ row: null, message: `${title}: ${reason}` }));
    return (
      <Modal opened title="The import is undone" onClose={() => onClose(true)}>
        <Stack gap="sm">
          <Text>{undoSummary(undo.data)}</Text>
          <Remarks title="Left as they are" colour="yellow" remarks={kept} more={undo.data.keptCount - kept.length} />
          <Actions>
            <Button data-autofocus onClick={() => onClose(true)}>
              Done
            </Button>
          </Actions>
        </Stack>
      </Modal>
    );
  }
  return (
    <FormDialog
      title={`Undo the import of ${fileName}?`}
      action="Undo the import"
      destructive
      work={undo}
      onSubmit={() => undo.mutate({ id })}
      onClose={() => onClose(false)}
    >
      <Text>
        {created > 0 && `${counted(created, 'new record goes', 'new records go')} to the bin. `}
        {updated > 0 && `${counted(updated, 'record gets its', 'records get their')} earlier values back. `}A record
        that has been changed since, or that another links to, stays as it is.
      </Text>
      {undo.isPending && <JobProgress progress={undo.progress} />}
    </FormDialog>
  );
}
