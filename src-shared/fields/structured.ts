import type { z } from 'zod';
import type { Json } from '../json';
import { Unreadable } from './field-type';

/** Input as data: text is taken for JSON. Undefined if it is not. */
export function asData(input: Json): Json | undefined {
  if (typeof input !== 'string') return input;
  try {
    return JSON.parse(input) as Json;
  } catch {
    return undefined;
  }
}

/** Reads a structured value, or its JSON text. */
export function readStructure<T>(input: Json, schema: z.ZodType<T>, advice: string): T | Unreadable {
  const parsed = schema.safeParse(asData(input));
  return parsed.success ? parsed.data : new Unreadable(advice);
}

/** Reads a list, its JSON text, or items parted by semicolons. Each item goes through `read`, and counts once. */
export function readList(input: Json, read: (item: Json) => string | Unreadable): string[] | null | Unreadable {
  const data = typeof input === 'string' && input.trimStart().startsWith('[') ? (asData(input) ?? input) : input;
  const items = typeof data === 'string' ? data.split(';').filter((item) => item.trim() !== '') : [data].flat();
  const found = new Set<string>();
  for (const item of items) {
    const value = read(typeof data === 'string' ? String(item).trim() : item);
    if (value instanceof Unreadable) return value;
    if (value !== '') found.add(value);
  }
  return found.size > 0 ? [...found] : null;
}

/** `a; b`, or JSON where that would not read back. */
export function listText(items: string[]): string {
  return items.some((item) => /^[\s[]|;|\s$/.test(item)) ? JSON.stringify(items) : items.join('; ');
}

/** Joins two edits of a list: what either added is in, and what either removed is out. */
export function mergeLists<T>(
  id: (item: T) => string,
  base: T[] | null,
  mine: T[] | null,
  theirs: T[] | null,
): T[] | null {
  const [inBase, inMine, inTheirs] = [base, mine, theirs].map(
    (items) => new Map(items?.map((item) => [id(item), item])),
  );
  const isKept = (key: string): boolean => !inBase?.has(key) || Boolean(inMine?.has(key) && inTheirs?.has(key));
  const merged = [...new Map([...(inTheirs ?? []), ...(inMine ?? [])])].flatMap(([key, item]) =>
    isKept(key) ? [item] : [],
  );
  return merged.length > 0 ? merged : null;
}
