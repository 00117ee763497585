import { z } from 'zod';
import type { Json } from '../json';
import { fieldSchemaOf, type FieldType, Unreadable } from './field-type';
import { stampShape } from './stamp';
import { mergeLists, readStructure } from './structured';

export const commentsSchema = fieldSchemaOf('comments', {});

const threadSchema = z.array(z.strictObject({ text: z.string().max(100_000).trim(), ...stampShape }));

/** One with no `at` has not been saved yet. */
export type Comment = z.infer<typeof threadSchema>[number];

const identity = ({ at, by, text }: Comment): string => JSON.stringify([at, by, text]);

function parse(input: Json): Comment[] | null | Unreadable {
  const given = typeof input === 'string' && !/^\s*\[\s*\{/.test(input) ? [{ text: input }] : input;
  const thread = readStructure(given, threadSchema, 'Give the comments as text.');
  return thread instanceof Unreadable
    ? thread
    : mergeLists(
        identity,
        null,
        thread.filter(({ text }) => text !== ''),
        null,
      );
}

export function commentsIn(value: Json): Comment[] {
  const thread = parse(value);
  return thread instanceof Unreadable ? [] : (thread ?? []);
}

/** A thread only grows. */
export const comments: FieldType<unknown, Comment[]> = {
  name: 'Comments',
  bulky: true,
  personal: true,
  permanent: true,
  parse,
  validate(thread, _field, _context, stored) {
    const held = new Set(thread.map(identity));
    return commentsIn(stored).every((comment) => held.has(identity(comment)))
      ? null
      : 'A saved comment cannot be changed or removed.';
  },
  format: (thread) => thread.map(({ by, text }) => (by ? `${by}: ${text}` : text)).join('\n'),
  sortKey: (thread) => Date.parse(thread.at(-1)?.at ?? '') || 0,
  seal: (thread, stamp) => thread.map((comment) => ({ ...stamp, ...comment })),
  merge: (_base, mine, theirs) => mergeLists(identity, null, mine, theirs),
  amend(held, input) {
    const added = input === null ? null : parse(input);
    return added instanceof Unreadable ? input : mergeLists(identity, null, added, held);
  },
  typescript: () => '{ text: string; by?: string; at?: string }[]',
};
