export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** A record's values by field key. An empty field has no entry. */
export type Values = Record<string, Json>;

/** Reads an own property only, since `constructor` is a fair name for a field. */
export function valueAt(values: Values, key: string): Json {
  return Object.hasOwn(values, key) ? (values[key] ?? null) : null;
}

export function sameJson(a: Json, b: Json): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a) || Array.isArray(b)) {
    if (!Array.isArray(a) || !Array.isArray(b) || a.length !== b.length) return false;
    return a.every((item, index) => sameJson(item, b[index] ?? null));
  }
  const keys = Object.keys(a);
  if (keys.length !== Object.keys(b).length) return false;
  return keys.every((key) => Object.hasOwn(b, key) && sameJson(valueAt(a, key), valueAt(b, key)));
}

export function isJsonObject(value: Json): value is Values {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** What turns `before` into `after`. A null clears a field. */
export function diffValues(before: Values, after: Values): Values {
  const diff: Values = {};
  for (const key of new Set([...Object.keys(before), ...Object.keys(after)])) {
    if (!sameJson(valueAt(before, key), valueAt(after, key))) diff[key] = valueAt(after, key);
  }
  return diff;
}

export function applyDiff(before: Values, diff: Values): Values {
  return Object.fromEntries(Object.entries({ ...before, ...diff }).filter(([, value]) => value !== null));
}

/** A copy as it would be stored: settings that are undefined do not count. */
export function asStored<T extends object | null>(value: T): T {
  return JSON.parse(JSON.stringify(value)) as T;
}

/** A property of data whose shape has not been checked. */
export function propertyOf(value: unknown, name: PropertyKey): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, name) : undefined;
}
