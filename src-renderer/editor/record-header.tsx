import { ActionIcon, Button } from '@mantine/core';
import { IconArrowLeft, IconCopy, IconEye, IconHistory, IconPencil, IconRestore, IconTrash } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { useStore } from 'zustand';
import { ActionsMenu } from '../additions/run-menu';
import { useMoment } from '../core/app-state';
import { paths } from '../core/paths';
import { useAct } from '../core/queries';
import { useMay } from '../core/rights';
import { DocumentButton } from '../documents/document-button';
import { DeleteDialog } from '../list/delete-dialog';
import { ScreenHeader } from '../parts/screen';
import { UncheckedBadge } from '../parts/unchecked-badge';
import { HistoryDrawer } from './history-drawer';
import type { LiveForm } from './live-form';

const QUIET = { variant: 'subtle', color: 'gray', px: 10 };

interface Props {
  live: LiveForm;
  /** The stored record has changed under the form. */
  onChanged(): void;
  onLeave(): void;
}

/** A record's name, and what can be done with it as a whole. */
export function RecordHeader({ live, onChanged, onLeave }: Props): ReactNode {
  const { view, opened, readOnly } = live;
  const { where } = view;
  const { record } = opened;
  const [, navigate] = useLocation();
  const may = useMay();
  const moment = useMoment();
  const [open, setOpen] = useState<'history' | 'delete' | null>(null);
  const dirty = useStore(live.state, (state) => state.dirty);
  const restore = useAct('records.restore', { onDone: onChanged });
  const close = (): void => setOpen(null);
  const quiet = (label: string, Picture: typeof IconTrash, onClick: () => void): ReactNode => (
    <Button {...QUIET} leftSection={<Picture size={16} />} onClick={onClick}>
      {label}
    </Button>
  );
  const back = (
    <ActionIcon variant="subtle" color="gray" size="lg" aria-label={`Back to ${view.label}`} onClick={onLeave}>
      <IconArrowLeft size={18} />
    </ActionIcon>
  );
  if (!record) return <ScreenHeader title={`New ${view.label}`} before={back} />;
  const ids = [record.id];
  return (
    <ScreenHeader
      title={record.title}
      about={`${view.label}, ${record.deleted ? 'deleted' : 'last changed'} ${moment(record.updatedAt)}`}
      before={back}
    >
      <UncheckedBadge reason={record.unchecked} />
      {!may('delete', where)
        ? null
        : record.deleted
          ? quiet('Restore', IconRestore, () => restore.mutate({ ...where, ids }))
          : quiet('Delete', IconTrash, () => setOpen('delete'))}
      {may('create', where) &&
        quiet('Duplicate', IconCopy, () => navigate(paths.copy(where, record.id, crypto.randomUUID())))}
      {!record.deleted && <DocumentButton where={where} ids={ids} dirty={dirty} look={QUIET} />}
      {!record.deleted && <ActionsMenu where={where} ids={ids} dirty={dirty} look={QUIET} onWritten={onChanged} />}
      {quiet('History', IconHistory, () => setOpen('history'))}
      {!may('edit', where) ? null : readOnly ? (
        <Button leftSection={<IconPencil size={16} />} onClick={() => navigate(paths.edit(where, record.id))}>
          Edit
        </Button>
      ) : (
        quiet('Read view', IconEye, () => navigate(paths.read(where, record.id)))
      )}
      {open === 'history' && (
        <HistoryDrawer where={where} record={record.id} dirty={dirty} onRestored={onChanged} onClose={close} />
      )}
      {open === 'delete' && <DeleteDialog where={where} ids={ids} onDeleted={onLeave} onClose={close} />}
    </ScreenHeader>
  );
}
