import { type AdminUnit, pathsUpFrom, type UnitIndex } from '../../src-shared/profile/admin-units';
import { textsOf } from '../../src-shared/profile/label';
import { fold } from '../../src-shared/text/fold';
import { parentOf, pathIn, TOP } from '../../src-shared/units/edits';

export interface TreeRow {
  unit: AdminUnit;
  path: string;
  /** 0 at the top. */
  depth: number;
  /** Undefined where there is nothing to open. */
  open: boolean | undefined;
  /** Among the rows within its parent, from 1. */
  position: number;
  siblings: number;
  /** Neither it nor a unit above it is retired. */
  active: boolean;
}

export interface Found {
  matches: Set<string>;
  /** The units that have a match within them. */
  above: Set<string>;
}

/** Folds every name once, so that each keystroke only compares. */
export function searcherOf(index: UnitIndex): (search: string) => Found | undefined {
  let texts: [path: string, text: string][] | undefined;
  return (search) => {
    const words = fold(search).split(/\s+/).filter(Boolean);
    if (words.length === 0) return undefined;
    texts ??= index.all.map(({ path, unit }) => [path, fold([unit.code, ...textsOf(unit.label)].join(' '))]);
    const matches = texts.filter(([, text]) => words.every((word) => text.includes(word))).map(([path]) => path);
    return { matches: new Set(matches), above: new Set([...new Set(matches.map(parentOf))].flatMap(pathsUpFrom)) };
  };
}

/** The rows in view. A search opens the way to its matches; `toggled` holds what the user has opened or closed. */
export function treeRows(top: AdminUnit[], toggled: ReadonlySet<string>, found: Found | undefined): TreeRow[] {
  const rows: TreeRow[] = [];
  const leadsToMatch = (path: string): boolean => Boolean(found?.matches.has(path) || found?.above.has(path));
  const add = (units: AdminUnit[], parent: string, depth: number, parentActive: boolean): void => {
    const narrowed = found && (parent === TOP || found.above.has(parent));
    const shown = narrowed ? units.filter(({ code }) => leadsToMatch(pathIn(parent, code))) : units;
    for (const [index, unit] of shown.entries()) {
      const path = pathIn(parent, unit.code);
      const open = unit.units?.length ? toggled.has(path) !== Boolean(found?.above.has(path)) : undefined;
      const active = parentActive && unit.active !== false;
      rows.push({ unit, path, depth, open, active, position: index + 1, siblings: shown.length });
      if (open) add(unit.units ?? [], path, depth + 1, active);
    }
  };
  add(top, TOP, 0, true);
  return rows;
}
