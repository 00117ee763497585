import { Anchor, Modal, Text } from '@mantine/core';
import { IconArrowsSplit } from '@tabler/icons-react';
import { createContext, lazy, type ReactNode, Suspense, useContext, useMemo, useState } from 'react';
import { useStore } from 'zustand';
import type { Conflict } from '../../src-shared/operations/sync';
import { useRead } from '../core/queries';
import { addressOf, type LiveForm } from '../editor/live-form';
import { NoticeLine } from '../editor/notification-bar';
import { Loading } from '../parts/states';
import { useReturnFocus } from '../parts/use-return-focus';
import classes from './sync.module.css';

const ConflictChoice = lazy(async () => ({ default: (await import('./conflict-choice')).ConflictChoice }));

const MOST = 100;

const Conflicts = createContext<{ conflicts: Conflict[]; show(id: string): void } | null>(null);

interface Props {
  live: LiveForm;
  /** The stored record has changed under the form. */
  onResolved(): void;
}

function ChoiceDialog({
  live,
  conflict,
  onResolved,
  onClose,
}: Props & { conflict: Conflict; onClose(): void }): ReactNode {
  useReturnFocus();
  const dirty = useStore(live.state, (state) => state.dirty);
  return (
    <Modal opened size={900} title={`${conflict.title}: ${conflict.label}`} onClose={onClose}>
      <Suspense fallback={<Loading />}>
        <ConflictChoice
          conflict={conflict}
          obstacle={dirty ? 'Save or discard your changes before you choose.' : undefined}
          onResolved={onResolved}
        />
      </Suspense>
    </Modal>
  );
}

/** Lets the form inside it tell of its record's conflicts, and opens them side by side. */
export function RecordConflicts({ live, onResolved, children }: Props & { children: ReactNode }): ReactNode {
  const record = live.opened.record?.id;
  const { data } = useRead('sync.conflicts', { record: record ?? '', limit: MOST }, { enabled: record !== undefined });
  const [shown, show] = useState<string | null>(null);
  const value = useMemo(() => (data?.length ? { conflicts: data, show } : null), [data]);
  const conflict = data?.find(({ id }) => id === shown);
  return (
    <Conflicts value={value}>
      {children}
      {conflict && <ChoiceDialog {...{ live, conflict, onResolved }} onClose={() => show(null)} />}
    </Conflicts>
  );
}

function nameOf({ kind, row, label }: Conflict): string {
  if (kind !== 'deletion') return label;
  return row === null ? 'Whether it is deleted' : 'Whether a row is deleted';
}

/** It names them all, since a field can be hidden, or on another tab. */
export function ConflictsNotice(): ReactNode {
  const known = useContext(Conflicts);
  if (!known) return null;
  return (
    <NoticeLine level="warning">
      Devices disagree about this record:
      {known.conflicts.map((conflict) => (
        <Anchor
          key={conflict.id}
          component="button"
          type="button"
          inherit
          c="inherit"
          underline="always"
          ml={10}
          onClick={() => known.show(conflict.id)}
        >
          {nameOf(conflict)}
        </Anchor>
      ))}
    </NoticeLine>
  );
}

/** Stands under a field that has a conflict. */
export function ConflictMark({ address }: { address: string }): ReactNode {
  const known = useContext(Conflicts);
  const conflict = known?.conflicts.find(
    ({ field, row }) => field !== null && addressOf(field, row ?? undefined) === address,
  );
  if (!known || !conflict) return null;
  return (
    <Text size="xs" className={classes.mark}>
      <IconArrowsSplit size={14} />
      Devices disagree on this.
      <Anchor
        component="button"
        type="button"
        inherit
        c="inherit"
        underline="always"
        aria-label={`Compare the values of ${conflict.label}`}
        onClick={() => known.show(conflict.id)}
      >
        Compare
      </Anchor>
    </Text>
  );
}
