import { useMemo, useState } from 'react';
import { type AdminUnit, pathsUpFrom, type UnitIndex } from '../../src-shared/profile/admin-units';
import { isAtOrWithin, parentOf } from '../../src-shared/units/edits';
import { type Found, searcherOf, type TreeRow, treeRows } from './tree-rows';

export interface TreeView {
  rows: TreeRow[];
  search: string;
  found: Found | undefined;
  /** The chosen row, or else the first match, or else the first row. */
  current: TreeRow | undefined;
  setSearch(search: string): void;
  choose(path: string): void;
  toggle(path: string): void;
  /** Chooses a unit that is new at `path`, and opens the way to it. `from` is the path that it had. */
  follow(path: string, from?: string): void;
}

/** What is open, searched for and chosen. It goes by path, so it outlasts each new version of the profile. */
export function useTreeView(units: AdminUnit[], index: UnitIndex): TreeView {
  const [search, setSearch] = useState('');
  const [chosen, choose] = useState<string>();
  const [openedByUser, setOpened] = useState<Set<string>>();
  // A lone top-level unit would otherwise hide the whole tree, also just after the first import.
  const loneTop = units.length === 1 ? units[0]?.code : undefined;
  const opened = useMemo(() => openedByUser ?? new Set(loneTop ? [loneTop] : []), [openedByUser, loneTop]);
  const [toggledInSearch, setToggledInSearch] = useState(() => new Set<string>());
  const searcher = useMemo(() => searcherOf(index), [index]);
  const found = useMemo(() => searcher(search), [searcher, search]);
  const toggled = found ? toggledInSearch : opened;
  const rows = useMemo(() => treeRows(units, toggled, found), [units, toggled, found]);
  const current =
    rows.find(({ path }) => path === chosen) ?? (found && rows.find(({ path }) => found.matches.has(path))) ?? rows[0];

  const openWayTo = (path: string): void =>
    setOpened((paths = opened) => new Set([...paths, ...pathsUpFrom(parentOf(path))]));

  return {
    rows,
    search,
    found,
    current,
    choose,
    setSearch(next) {
      setSearch(next);
      setToggledInSearch(new Set());
      if (next.trim() !== '') choose(undefined);
      else if (chosen !== undefined) openWayTo(chosen);
    },
    toggle(path) {
      const next = new Set(toggled);
      if (!next.delete(path)) next.add(path);
      (found ? setToggledInSearch : setOpened)(next);
    },
    follow(path, from) {
      choose(path);
      if (from === undefined) setSearch('');
      else {
        const moved = (each: string): string => (isAtOrWithin(each, from) ? path + each.slice(from.length) : each);
        setOpened((paths = opened) => new Set([...paths].map(moved)));
      }
      openWayTo(path);
    },
  };
}
