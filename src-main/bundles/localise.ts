import { createHash } from 'node:crypto';
import type { Bundle } from './bundle';
import { BY_REFERENCE } from './portable-values';

const OWN_ID = /"id":"([\da-f-]{36})"/g;

/** The same for each import into that copy. It keeps the time and the version at the start of the UUID. */
function idInCopy(id: string, copy: string): string {
  const hash = createHash('sha256').update(`${copy} ${id}`).digest('hex');
  return `${id.slice(0, 20)}${hash.slice(0, 3)}-${hash.slice(3, 15)}`;
}

/** The bundle's records and views with this workspace's ids: those that its references found, and new ones for a copy. */
export function localise(
  { records, views }: Bundle,
  references: Map<string, string>,
  copy: string | null,
): Pick<Bundle, 'records' | 'views'> {
  const text = JSON.stringify({ records, views });
  const local = new Map([...references].map(([name, id]) => [BY_REFERENCE + name, id]));
  if (copy !== null) for (const [, id = ''] of text.matchAll(OWN_ID)) local.set(id, idInCopy(id, copy));
  return JSON.parse(text, (_key, value: unknown) =>
    typeof value === 'string' ? (local.get(value) ?? value) : value,
  ) as Pick<Bundle, 'records' | 'views'>;
}
