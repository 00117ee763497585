import { useEffect, useEffectEvent, useState } from 'react';
import type { FormRequest } from '../../src-shared/operations/forms';
import { call, useAppEvent } from '../core/call';
import type { EntityView } from '../core/entity-view';
import { toastError } from '../parts/toast';
import { LiveForm } from './live-form';

// A form must have closed before the next one opens, or its draft would still count as in use.
let closing: Promise<unknown> = Promise.resolve();

interface Opening {
  live?: LiveForm;
  error?: unknown;
}

/** Opens a form for as long as the component lives. `reopen` starts it again from the store. */
export function useLiveForm(
  view: EntityView,
  request: FormRequest,
  mode: 'edit' | 'read' = 'edit',
): Opening & { reopen(): void } {
  const [state, setState] = useState<Opening & { identity?: string }>({});
  const [round, setRound] = useState(0);
  const identity = [request.record, request.form, round].join();
  const opener = useEffectEvent(() => async (): Promise<LiveForm> => {
    const { where } = view;
    if (mode === 'read')
      return new LiveForm(view, await call('records.read', { ...where, id: request.record ?? '' }), true);
    return new LiveForm(view, await call('forms.open', { ...where, ...request }), false);
  });

  useEffect(() => {
    let wanted = true;
    const opening = closing.then(opener());
    opening.then(
      (live) => wanted && setState({ live, identity }),
      (error: unknown) => wanted && setState({ error, identity }),
    );
    return () => {
      wanted = false;
      closing = Promise.all([
        closing,
        opening.then(
          (live) => live.close().catch(toastError),
          () => {},
        ),
      ]);
    };
  }, [view, identity]);

  useAppEvent((event) => 'changed' in event && event.changed === 'extensions' && state.live?.refresh());
  return { ...(state.identity === identity && state), reopen: () => setRound((last) => last + 1) };
}
