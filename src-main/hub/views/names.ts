import { createHash } from 'node:crypto';
import pg from 'pg';

/** PostgreSQL cuts a longer name short, without a word. */
const NAME_BYTES = 63;
const SUFFIX = 6;

export const digestOf = (text: string): string => createHash('sha256').update(text).digest('hex');

export const identifier = (name: string): string => pg.escapeIdentifier(name);
export const literal = (text: string): string => pg.escapeLiteral(text.replaceAll('\0', '\uFFFD'));

/**
 * The name, if it fits and is free. Otherwise it ends in a digest of its owner, and so stays the same whatever is
 * added beside it. It is then among the taken.
 */
export function claimName(wanted: string, owner: string, taken: Set<string>): string {
  const stem = [...wanted];
  while (Buffer.byteLength(stem.join('')) > NAME_BYTES - SUFFIX - 1) stem.pop();
  let name = wanted;
  for (let turn = 0; taken.has(name) || Buffer.byteLength(name) > NAME_BYTES; turn += 1)
    name = `${stem.join('')}_${digestOf(`${owner} ${turn}`).slice(0, SUFFIX)}`;
  taken.add(name);
  return name;
}
