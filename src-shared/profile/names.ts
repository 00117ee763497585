import { z } from 'zod';
import { fold } from '../text/fold';
import { type Label, textsOf } from './label';

const KEY_LIMIT = 128;

export const keySchema = z
  .string()
  .min(1)
  .max(KEY_LIMIT)
  .regex(/^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]*$/u, 'A key is made of letters, digits, "_", "-" and "."')
  .refine((key) => key !== '__proto__' && key !== '_keys', 'This key is reserved')
  .meta({ id: 'key', description: 'A permanent name. Stored values refer to it, so it never changes.' });

export interface Named {
  key: string;
  label: Label;
}

/** The form in which names are compared: any case, with spaces and underscores alike. */
export function comparableName(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_]+/g, ' ')
    .trim();
}

/** Finds by key, or else by a label in any language. */
export function findNamed<T extends Named>(items: readonly T[], name: string): T | undefined {
  const wanted = comparableName(name);
  return (
    items.find((item) => item.key === name) ??
    items.find((item) => comparableName(item.key) === wanted) ??
    items.find((item) => textsOf(item.label).some((text) => comparableName(text) === wanted))
  );
}

/** Files and the API give a record these of its own, and XLSForm keeps the last two. */
export const RESERVED = ['id', 'values', 'version', 'parent', 'keys', 'created_at', 'updated_at', 'meta', 'instanceid'];

/** `Cost Centre Code` becomes `cost_centre_code`, numbered if that key is taken or reserved. */
export function proposeKey(label: string, taken: Iterable<string>): string {
  const stem =
    fold(label)
      .replace(/[^\p{L}\p{M}\p{N}]+/gu, '_')
      .replace(/^[_\p{M}]+|_+$/gu, '')
      .slice(0, KEY_LIMIT - 8) || 'item';
  return freeKey(stem, [...taken, ...RESERVED]);
}

/** `stem`, or the first of `stem_2`, `stem_3`… that is not taken. */
export function freeKey(stem: string, taken: Iterable<string>): string {
  const used = new Set([...taken].map(comparableName));
  let key = stem;
  for (let number = 2; used.has(comparableName(key)); number += 1) key = `${stem}_${number}`;
  return key;
}

/** The name under which operations find a profile's draft. No key can start with a tilde. */
export function previewName(key: string): string {
  return `~${key}`;
}
