import { useRef, useState } from 'react';
import { toastError } from '../parts/toast';

export interface Selection {
  ids: ReadonlySet<string>;
  /** With `extend`, it takes in every row since the last one toggled. */
  toggle(id: string, extend: boolean): void;
  selectAll(): void;
  clear(): void;
}

const NONE: ReadonlySet<string> = new Set();

/** The ticked rows. They are forgotten when `scope` changes, so that nothing out of sight is acted on. */
export function useSelection(scope: string, allIds: () => Promise<string[]>): Selection {
  const [state, setState] = useState({ scope, ids: NONE });
  if (state.scope !== scope) setState({ scope, ids: NONE });
  const anchor = useRef<string>(undefined);
  const { ids } = state;
  const set = (chosen: Iterable<string>): void => setState({ scope, ids: new Set(chosen) });
  return {
    ids,
    clear: () => set([]),
    selectAll: () => void allIds().then(set, toastError),
    toggle(id, extend) {
      const from = anchor.current;
      anchor.current = id;
      if (!extend || from === undefined || !ids.has(from))
        return set(ids.has(id) ? [...ids].filter((each) => each !== id) : [...ids, id]);
      allIds().then((all) => {
        const ends = [all.indexOf(from), all.indexOf(id)].filter((index) => index >= 0);
        set([...ids, ...all.slice(Math.min(...ends), Math.max(...ends) + 1)]);
      }, toastError);
    },
  };
}
