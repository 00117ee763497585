import { ActionIcon, Anchor, Button } from '@mantine/core';
import { IconArrowLeft, IconHistory, IconRestore, IconTrash } from '@tabler/icons-react';
import { type ReactNode, useCallback, useState } from 'react';
import { useLocation } from 'wouter';
import { useStore } from 'zustand';
import type { RecordRow } from '../../src-shared/operations/records';
import { useMoment } from '../core/app-state';
import type { EntityView } from '../core/entity-view';
import { paths } from '../core/paths';
import { useAct } from '../core/queries';
import { DeleteDialog } from '../list/delete-dialog';
import { ScreenHeader } from '../parts/screen';
import { Failure, Loading } from '../parts/states';
import { UncheckedBadge } from '../parts/unchecked-badge';
import { HistoryDrawer } from './history-drawer';
import type { LiveForm } from './live-form';
import { NoticeLine } from './notification-bar';
import { RecordForm } from './record-form';
import { type FormTarget, useLiveForm } from './use-live-form';

interface ActionProps {
  live: LiveForm;
  record: RecordRow;
  onChanged(): void;
  onDeleted(): void;
}

function RecordActions({ live, record, onChanged, onDeleted }: ActionProps): ReactNode {
  const { view } = live;
  const [open, setOpen] = useState<'history' | 'delete' | null>(null);
  const dirty = useStore(live.state, (state) => state.dirty);
  const restore = useAct('records.restore', { onDone: onChanged });
  const ids = [record.id];
  const close = (): void => setOpen(null);
  return (
    <>
      <UncheckedBadge reason={record.unchecked} />
      {record.deleted ? (
        <Button
          variant="default"
          leftSection={<IconRestore size={16} />}
          onClick={() => restore.mutate({ ...view.where, ids })}
        >
          Restore
        </Button>
      ) : (
        <Button variant="subtle" color="gray" leftSection={<IconTrash size={16} />} onClick={() => setOpen('delete')}>
          Delete
        </Button>
      )}
      <Button variant="default" leftSection={<IconHistory size={16} />} onClick={() => setOpen('history')}>
        History
      </Button>
      {open === 'history' && (
        <HistoryDrawer view={view} record={record.id} dirty={dirty} onRestored={onChanged} onClose={close} />
      )}
      {open === 'delete' && <DeleteDialog where={view.where} ids={ids} onDeleted={onDeleted} onClose={close} />}
    </>
  );
}

export function EditorScreen({ view, ...target }: { view: EntityView } & FormTarget): ReactNode {
  const { where } = view;
  const [, navigate] = useLocation();
  const moment = useMoment();
  const { live, error, reopen } = useLiveForm(view, target);
  const openInstead = useCallback((id: string) => navigate(paths.edit(where, id)), [navigate, where]);
  if (!live) return error ? <Failure error={error} onRetry={reopen} /> : <Loading />;

  const { record, draftFrom } = live.opened;
  const toList = (): void => navigate(paths.list(where));
  const startBlank = (): void => navigate(paths.edit(where, null, crypto.randomUUID()), { replace: true });
  const banner = (
    <>
      {record?.deleted && <NoticeLine level="warning">This record is in the bin. Saving it brings it back.</NoticeLine>}
      {draftFrom && (
        <NoticeLine level="info">
          Your draft from {moment(draftFrom)} is back.{' '}
          {!record && (
            <Anchor component="button" type="button" size="sm" underline="always" c="inherit" onClick={startBlank}>
              Keep it for later, and start a blank record
            </Anchor>
          )}
        </NoticeLine>
      )}
    </>
  );
  return (
    <>
      <ScreenHeader
        title={record?.title ?? `New ${view.label}`}
        about={record && `${view.label}, last changed ${moment(record.updatedAt)}`}
        before={
          <ActionIcon variant="subtle" color="gray" size="lg" aria-label={`Back to ${view.label}`} onClick={toList}>
            <IconArrowLeft size={18} />
          </ActionIcon>
        }
      >
        {record && <RecordActions live={live} record={record} onChanged={reopen} onDeleted={toList} />}
      </ScreenHeader>
      <RecordForm
        key={live.opened.form}
        live={live}
        banner={banner}
        onSaved={(_record, another) => (another ? startBlank() : toList())}
        onCancelled={toList}
        onOpenInstead={openInstead}
      />
    </>
  );
}
