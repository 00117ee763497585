import { Button, Text } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { IconRestore, IconTrash } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { counted } from '../../src-shared/text/wording';
import { ActionsMenu } from '../additions/run-menu';
import type { InEntity } from '../core/paths';
import { useAct } from '../core/queries';
import { useMay } from '../core/rights';
import { DocumentButton } from '../documents/document-button';
import { toast } from '../parts/toast';
import { DeleteDialog } from './delete-dialog';
import type { Selection } from './use-selection';

export function SelectionActions({
  where,
  bin,
  selection,
}: {
  where: InEntity;
  bin: boolean;
  selection: Selection;
}): ReactNode {
  const [deleting, setDeleting] = useState(false);
  const mayDelete = useMay()('delete', where);
  const ids = [...selection.ids];
  const restore = useAct('records.restore', {
    onDone({ count }) {
      toast({ level: 'success', message: `Restored ${counted(count, 'record')}.` });
      selection.clear();
    },
  });
  useHotkeys(bin || !mayDelete ? [] : [['Delete', () => setDeleting(true)]]);
  return (
    <>
      <Text fw={500}>{ids.length.toLocaleString()} selected</Text>
      {!bin && <DocumentButton where={where} ids={ids} look={{ variant: 'default' }} />}
      {!bin && <ActionsMenu where={where} ids={ids} look={{ variant: 'default' }} />}
      {!mayDelete ? null : bin ? (
        <Button
          leftSection={<IconRestore size={16} />}
          loading={restore.isPending}
          onClick={() => restore.mutate({ ...where, ids })}
        >
          Restore
        </Button>
      ) : (
        <Button color="red" variant="light" leftSection={<IconTrash size={16} />} onClick={() => setDeleting(true)}>
          Delete
        </Button>
      )}
      {deleting && (
        <DeleteDialog where={where} ids={ids} onDeleted={selection.clear} onClose={() => setDeleting(false)} />
      )}
    </>
  );
}
