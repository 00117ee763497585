import { useEffect, useState } from 'react';
import { call, useAppEvent } from '../core/call';
import type { EntityView } from '../core/entity-view';
import { toastError } from '../parts/toast';
import { LiveForm } from './live-form';

export interface FormTarget {
  /** Absent for a new record. */
  record?: string;
  form?: string;
}

// A form must have closed before the next one opens, or its draft would still count as in use.
let closing: Promise<unknown> = Promise.resolve();

/** Opens a form for as long as the component lives. `reopen` starts it again from the store. */
export function useLiveForm(
  view: EntityView,
  { record, form }: FormTarget,
): { live?: LiveForm; error?: unknown; reopen(): void } {
  const [state, setState] = useState<{ live?: LiveForm; error?: unknown }>({});
  const [round, setRound] = useState(0);

  useEffect(() => {
    let wanted = true;
    const opening = closing.then(
      async () => new LiveForm(view, await call('forms.open', { ...view.where, record, form })),
    );
    opening.then(
      (live) => wanted && setState({ live }),
      (error: unknown) => wanted && setState({ error }),
    );
    return () => {
      wanted = false;
      closing = opening.then(
        (live) => live.close().catch(toastError),
        () => {},
      );
    };
  }, [view, record, form, round]);

  useAppEvent((event) => 'changed' in event && event.changed === 'extensions' && state.live?.refresh());
  return {
    ...state,
    reopen() {
      setState({});
      setRound((last) => last + 1);
    },
  };
}
