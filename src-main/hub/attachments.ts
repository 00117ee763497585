import { createHash } from 'node:crypto';
import { covers, type Vector } from '../store/change';
import { isKnownFrom } from '../sync/known-attachments';
import { attachmentsNamed } from '../sync/packet/format';
import type { Kept } from './log';
import type { Sql } from './postgres';

/** Returns its hash. */
export async function keepAttachment(sql: Sql, content: Buffer): Promise<string> {
  const hash = createHash('sha256').update(content).digest('hex');
  await sql('INSERT INTO attachments VALUES ($1, $2) ON CONFLICT DO NOTHING', hash, content);
  return hash;
}

export async function readAttachment(sql: Sql, hash: string): Promise<Buffer | undefined> {
  return (await sql<{ content: Buffer }>('SELECT content FROM attachments WHERE hash = $1', hash))[0]?.content;
}

const usesIn = (changes: Pick<Kept, 'num' | 'data'>[]): { hash: string; change: number }[] =>
  changes.flatMap(({ num, data }) => [...new Set(attachmentsNamed(data))].map((hash) => ({ hash, change: num })));

const USES = 'json_populate_recordset(null::attachment_uses, $1)';

export async function noteUses(sql: Sql, changes: Kept[]): Promise<void> {
  const uses = usesIn(changes);
  if (uses.length > 0) await sql(`INSERT INTO attachment_uses SELECT * FROM ${USES}`, JSON.stringify(uses));
}

/** Returns the hashes that the changes named. */
export async function forgetUses(sql: Sql, changes: Kept[]): Promise<string[]> {
  const uses = usesIn(changes);
  if (uses.length > 0)
    await sql(`DELETE FROM attachment_uses WHERE (hash, change) IN (SELECT * FROM ${USES})`, JSON.stringify(uses));
  return uses.map(({ hash }) => hash);
}

/** Removes those of the attachments that no change names. */
export async function removeUnused(sql: Sql, hashes: string[]): Promise<void> {
  if (hashes.length > 0)
    await sql(
      `DELETE FROM attachments WHERE hash = ANY($1)
        AND (SELECT change FROM attachment_uses WHERE hash = attachments.hash LIMIT 1) IS NULL`,
      hashes,
    );
}

export async function attachmentsLacking(sql: Sql, { data, record, parents }: Kept, since: Vector): Promise<string[]> {
  const named = [...new Set(attachmentsNamed(data))];
  if (named.length === 0 || parents === '[]') return named;
  const others = await sql<{ device: string; seq: number; data: string }>(
    'SELECT DISTINCT device, seq, data FROM changes JOIN attachment_uses ON change = num WHERE record = $1 AND hash = ANY($2)',
    record,
    named,
  );
  const had = others.filter((other) => covers(since, other));
  return named.filter((hash) => !isKnownFrom(had, hash, data));
}
