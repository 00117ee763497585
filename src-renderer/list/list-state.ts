import { create } from 'zustand';
import type { ListQuery } from '../../src-shared/operations/records';

type ListState = Omit<ListQuery, 'bin'>;

const useLists = create<Record<string, ListState | undefined>>(() => ({}));
const UNTOUCHED: ListState = {};

/** A list's search and order, which are still there on the way back from a record. */
export function useListState(id: string): [ListState, (change: ListState) => void] {
  const state = useLists((lists) => lists[id]) ?? UNTOUCHED;
  return [state, (change) => useLists.setState((lists) => ({ [id]: { ...lists[id], ...change } }))];
}
