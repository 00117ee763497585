import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { counted } from '../../src-shared/text/wording';
import { call } from '../core/call';
import type { InEntity } from '../core/paths';
import { useAct, useRead } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { LinkGroups } from '../parts/link-groups';
import { toastError, toastUndo } from '../parts/toast';

interface Props {
  where: InEntity;
  ids: string[];
  onDeleted(): void;
  onClose(): void;
}

export function DeleteDialog({ where, ids, onDeleted, onClose }: Props): ReactNode {
  const linked = useRead('records.linkedFrom', { ...where, ids });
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
      ready={!linked.isFetching || linked.isRefetching}
      work={remove}
      onSubmit={() => remove.mutate({ ...where, ids })}
      onClose={onClose}
    >
      <Text>Deleted records go to the bin, and can be restored from there.</Text>
      {linked.data && linked.data.length > 0 && (
        <>
          <Text>Other records link here. Those links will be taken out, and put back if you restore.</Text>
          <LinkGroups profile={where.profile} groups={linked.data} />
        </>
      )}
    </FormDialog>
  );
}
