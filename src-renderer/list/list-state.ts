import { create } from 'zustand';
import type { Values } from '../../src-shared/json';
import type { ViewDefinition } from '../../src-shared/operations/records';
import { type InEntity, paths } from '../core/paths';

/** `view` is the saved view that it started from. */
export type ListState = ViewDefinition & { view?: string };

const useLists = create<Record<string, ListState | undefined>>(() => ({}));
const UNTOUCHED: ListState = {};

export interface ListControl {
  state: ListState;
  change(change: ListState): void;
  replace(state: ListState): void;
}

/** A list's search, filters and order, which are still there on the way back from a record. */
export function useListState(id: string): ListControl {
  return {
    state: useLists((lists) => lists[id]) ?? UNTOUCHED,
    change: (change) => useLists.setState((lists) => ({ [id]: { ...lists[id], ...change } })),
    replace: (state) => useLists.setState({ [id]: state }),
  };
}

interface Visited {
  path: string;
  /** What a record that is created from this list starts with: its subtype. */
  preset: Values;
  subtype?: number;
}

const visited = new Map<string, Visited>();

export function rememberList(where: InEntity, list: Visited): void {
  visited.set(paths.list(where), list);
}

/** The list of an entity that a record's screen leads back to. */
export function lastListOf(where: InEntity): Visited {
  return visited.get(paths.list(where)) ?? { path: paths.list(where), preset: {} };
}
