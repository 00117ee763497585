import { isDeepStrictEqual } from 'node:util';

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
export const idOf = (item: unknown): unknown => (isObject(item) ? (item.key ?? item.code ?? item.group) : undefined);
const isKeyed = (value: unknown): value is unknown[] =>
  Array.isArray(value) && new Set(value.map(idOf).filter((id) => id !== undefined)).size === value.length;

/** Decides where both sides changed one setting. The path names a list's items by their keys. */
export type OnClash = (path: string[], mine: unknown, theirs: unknown) => unknown;

/** `lead`, with each id that only `other` has after the one that it follows there. */
function woven(lead: unknown[], other: unknown[]): unknown[] {
  const led = new Set(lead);
  const after = new Map<unknown, unknown[]>();
  let anchor: unknown;
  for (const id of other) {
    if (led.has(id)) anchor = id;
    else (after.get(anchor) ?? after.set(anchor, []).get(anchor))?.push(id);
  }
  return [...(after.get(undefined) ?? []), ...lead.flatMap((id) => [id, ...(after.get(id) ?? [])])];
}

function joinLists(base: unknown[], mine: unknown[], theirs: unknown[], onClash: OnClash, path: string[]): unknown[] {
  const byId = (items: unknown[]): Map<unknown, unknown> => new Map(items.map((item) => [idOf(item), item]));
  const [was, our, their] = [byId(base), byId(mine), byId(theirs)];
  const [ours, others] = [[...our.keys()], [...their.keys()]];
  const keepsOrder = isDeepStrictEqual(
    ours.filter((id) => was.has(id)),
    [...was.keys()].filter((id) => our.has(id)),
  );
  return (keepsOrder ? woven(others, ours) : woven(ours, others)).flatMap(
    (id) => joinDefinitions(was.get(id), our.get(id), their.get(id), onClash, [...path, String(id)]) ?? [],
  );
}

/** Joins two edits of one profile, part by part. */
export function joinDefinitions(
  base: unknown,
  mine: unknown,
  theirs: unknown,
  onClash: OnClash,
  path: string[] = [],
): unknown {
  if (isDeepStrictEqual(base, mine)) return theirs;
  if (isDeepStrictEqual(base, theirs) || isDeepStrictEqual(mine, theirs)) return mine;
  if (isKeyed(mine) && isKeyed(theirs)) return joinLists(isKeyed(base) ? base : [], mine, theirs, onClash, path);
  if (!isObject(mine) || !isObject(theirs)) return onClash(path, mine, theirs);
  const joined = Object.keys({ ...mine, ...theirs }).map((key) => [
    key,
    joinDefinitions(isObject(base) ? base[key] : undefined, mine[key], theirs[key], onClash, [...path, key]),
  ]);
  return Object.fromEntries(joined.filter(([, value]) => value !== undefined));
}

/** A copy with another value at a path, or with none. A path that leads nowhere changes nothing. */
export function withSetting(node: unknown, [step, ...rest]: string[], value: unknown): unknown {
  if (step === undefined) return value;
  if (Array.isArray(node)) {
    if (rest.length === 0 && !node.some((item) => idOf(item) === step)) return node.concat(value ?? []);
    return node.flatMap((item: unknown) => (idOf(item) === step ? (withSetting(item, rest, value) ?? []) : [item]));
  }
  if (!isObject(node)) return node;
  const next = { ...node, [step]: withSetting(node[step], rest, value) };
  return Object.fromEntries(Object.entries(next).filter(([, each]) => each !== undefined));
}
