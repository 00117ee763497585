import { type AdminUnit, PATH_SEPARATOR } from '../profile/admin-units';
import type { Label } from '../profile/label';

/** The path of the parent of the top-level units. */
export const TOP = '';

export const pathIn = (parent: string, code: string): string =>
  parent === TOP ? code : parent + PATH_SEPARATOR + code;

export const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf(PATH_SEPARATOR)));

export const isAtOrWithin = (path: string, outer: string): boolean =>
  path === outer || path.startsWith(outer + PATH_SEPARATOR);

function changeWithin(units: AdminUnit[], parent: string, change: (within: AdminUnit[]) => AdminUnit[]): AdminUnit[] {
  if (parent === TOP) return change(units);
  const [code, ...below] = parent.split(PATH_SEPARATOR);
  return units.map((unit) => {
    if (unit.code !== code) return unit;
    const { units: before = [], ...rest } = unit;
    const within = changeWithin(before, below.join(PATH_SEPARATOR), change);
    return within.length > 0 ? { ...rest, units: within } : rest;
  });
}

export function addUnit(units: AdminUnit[], parent: string, unit: AdminUnit): AdminUnit[] {
  return changeWithin(units, parent, (within) => [...within, unit]);
}

/** Puts `unit` in the place of the one at `path`. Null removes that one, with all within it. */
export function replaceUnit(units: AdminUnit[], path: string, unit: AdminUnit | null): AdminUnit[] {
  const parent = parentOf(path);
  return changeWithin(units, parent, (within) =>
    within.flatMap((each) => (pathIn(parent, each.code) === path ? (unit ?? []) : each)),
  );
}

export function withActive({ active: _active, ...unit }: AdminUnit, active: boolean): AdminUnit {
  return active ? unit : { ...unit, active };
}

/** Changes the text that a reader of `language` sees, and keeps the other languages. */
export function relabel(label: Label | undefined, language: string, text: string): Label {
  if (typeof label !== 'object') return text;
  const base = language.replace(/-.*/, '');
  const own = [language, base].find((tag) => Object.hasOwn(label, tag));
  // A text that only stood in for a missing language gains no copy unless it was edited.
  if (own === undefined && text === Object.values(label)[0]) return label;
  return { ...label, [own ?? language]: text };
}
