import { Button, Kbd, Text } from '@mantine/core';
import { type ReactNode, useCallback, useEffect, useMemo, useRef, useState } from 'react';
import { useStore } from 'zustand';
import { messageOf } from '../../src-shared/errors';
import type { Resolution, SaveResult } from '../../src-shared/operations/forms';
import { quoted, term } from '../../src-shared/text/wording';
import { toast, toastError } from '../parts/toast';
import type { FormHost } from '../widgets/form-host';
import { type Conflict, ConflictDialog } from './conflict-dialog';
import classes from './editor.module.css';
import { focusAddress, focusField } from './focus';
import { FormFields } from './form-fields';
import { LeaveDialog } from './leave-dialog';
import { LinkedFrom } from './linked-from';
import type { LiveForm } from './live-form';
import { NotificationBar } from './notification-bar';
import { dropTyping, holdTyping, releaseTyping } from './type-ahead';
import { MODIFIER, useShortcuts } from './use-shortcuts';

interface Props {
  live: LiveForm;
  /** Shown first in the notification bar. */
  banner?: ReactNode;
  /** It is for this one record, so there is no Save and new. */
  single?: boolean;
  /** The address of the field to start in, with every problem showing. */
  startAt?: string | null;
  create: FormHost['create'];
  onSaved(result: Extract<SaveResult, { status: 'saved' }>, another: boolean): void;
  onCancelled(): void;
  /** The user would rather edit the record that already holds a unique value. */
  onOpenInstead(record: string): void;
  /** Lays the fields out in its own way. */
  children?: ReactNode;
}

function DraftStatus({ live }: { live: LiveForm }): ReactNode {
  const kept = useStore(live.state, ({ dirty, undelivered }) => dirty && !undelivered);
  return (
    <Text size="xs" c="dimmed" flex={1}>
      {kept && 'Kept as a draft until you save'}
    </Text>
  );
}

const keys = (text: string): ReactNode => (
  <Kbd size="xs" className={classes.keys} aria-hidden>
    {text}
  </Kbd>
);

/** A record's fields, with the notification bar above and the buttons below. */
export function RecordForm({
  live,
  banner,
  single,
  startAt,
  create,
  onSaved,
  onCancelled,
  onOpenInstead,
  children,
}: Props): ReactNode {
  const root = useRef<HTMLFormElement>(null);
  const busy = useRef(false);
  const [saving, setSaving] = useState<'save' | 'another' | null>(null);
  const [conflict, setConflict] = useState<{ conflict: Conflict; another: boolean } | null>(null);
  const [leaving, setLeaving] = useState<{ next(): void } | null>(null);

  const save = async (another: boolean, resolution?: Resolution): Promise<void> => {
    if (busy.current) return;
    busy.current = true;
    setSaving(another ? 'another' : 'save');
    setConflict(null);
    if (another) holdTyping();
    try {
      const result = await live.save(resolution);
      if (result.status === 'saved') {
        toast({ level: 'success', message: `Saved ${quoted(result.record.title)}.` });
        result.notices.forEach(toast);
        return onSaved(result, another);
      }
      if (result.status === 'conflict') setConflict({ conflict: result, another });
      else requestAnimationFrame(() => focusField(root.current, 'problem'));
    } catch (error) {
      live.notify({ level: 'error', message: `Not saved. ${messageOf(error)}` });
    }
    dropTyping();
    busy.current = false;
    setSaving(null);
  };

  const leave = useCallback(
    (next: () => void): void => void live.isDirty().then((dirty) => (dirty ? setLeaving({ next }) : next())),
    [live],
  );
  const duplicate = useMemo(
    () => ({
      label: `${single ? 'Use' : 'Open'} that record instead`,
      take: (record: string) => leave(() => onOpenInstead(record)),
    }),
    [leave, onOpenInstead, single],
  );
  const cancel = (): void => leave(onCancelled);

  useShortcuts(root, { save: () => void save(false), saveAndNew: () => void save(!single), cancel });
  useEffect(() => {
    focusField(root.current, 'first');
    releaseTyping();
  }, []);
  useEffect(() => {
    if (!startAt) return undefined;
    live.review();
    const frame = requestAnimationFrame(() => focusAddress(root.current, startAt));
    return () => cancelAnimationFrame(frame);
  }, [live, startAt]);

  return (
    <form
      ref={root}
      className={classes.editor}
      noValidate
      autoComplete="off"
      aria-label={live.view.label}
      onSubmit={(event) => event.preventDefault()}
    >
      <NotificationBar live={live}>{banner}</NotificationBar>
      <div className={classes.scroller}>
        {children ?? <FormFields live={live} create={create} duplicate={duplicate} />}
        {live.opened.record && <LinkedFrom where={live.view.where} record={live.opened.record.id} />}
      </div>
      <footer className={classes.footer}>
        <DraftStatus live={live} />
        <Button variant="default" rightSection={keys('Esc')} aria-keyshortcuts="Escape" onClick={cancel}>
          Cancel
        </Button>
        {!single && (
          <Button
            variant="default"
            rightSection={keys(`${MODIFIER}+${term('Enter')}`)}
            aria-keyshortcuts="Control+Enter"
            loading={saving === 'another'}
            onClick={() => void save(true)}
          >
            Save and new
          </Button>
        )}
        <Button
          rightSection={keys(`${MODIFIER}+S`)}
          aria-keyshortcuts="Control+S"
          loading={saving === 'save'}
          onClick={() => void save(false)}
        >
          Save
        </Button>
      </footer>
      {conflict && (
        <ConflictDialog
          conflict={conflict.conflict}
          onResolve={(resolution) => void save(conflict.another, resolution)}
          onClose={() => setConflict(null)}
        />
      )}
      {leaving && (
        <LeaveDialog
          onStay={() => setLeaving(null)}
          onLeave={(discard) => void live.close(discard).then(leaving.next, toastError)}
        />
      )}
    </form>
  );
}
