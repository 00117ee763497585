import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { counted } from '../../src-shared/text/wording';
import { call } from '../core/call';
import type { InEntity } from '../core/paths';
import { useAct } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { toastError, toastUndo } from '../parts/toast';

interface Props {
  where: InEntity;
  ids: string[];
  onDeleted(): void;
  onClose(): void;
}

export function DeleteDialog({ where, ids, onDeleted, onClose }: Props): ReactNode {
  const remove = useAct('records.delete', {
    inline: true,
    onDone({ count }, input) {
      toastUndo(
        `Moved ${counted(count, 'record')} to the bin.`,
        () => void call('records.restore', input).catch(toastError),
      );
      onClose();
      onDeleted();
    },
  });
  return (
    <FormDialog
      title={`Delete ${counted(ids.length, 'record')}?`}
      action="Delete"
      destructive
      work={remove}
      onSubmit={() => remove.mutate({ ...where, ids })}
      onClose={onClose}
    >
      <Text>Deleted records go to the bin, and can be restored from there.</Text>
    </FormDialog>
  );
}
