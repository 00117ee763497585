import { setImmediate as breathe } from 'node:timers/promises';
import { eq } from 'drizzle-orm';
import { type Database, inTransaction, isWritable, prepared } from '../store/database';
import { findings } from '../store/review-tables';
import type { Workspace } from '../workspace/workspace';
import { queueAccepted } from './acceptances';
import { clashFindings } from './clashes';
import { duplicateFinding } from './duplicates';
import { addFinding, ruleFindings } from './findings';
import { STRETCH_MS } from '../jobs/pace';
import { tryRecord } from './try-record';

/** When a record that a store rule refused is mended, this many others like it are tried again. */
const NEIGHBOURS = 300;

const QUEUE_OTHER = `INSERT OR IGNORE INTO untried (record, entity) SELECT id, entity FROM records
  WHERE id = ? AND parent IS NULL AND NOT EXISTS (SELECT 1 FROM findings WHERE record = id AND kind = 'failing')`;

const QUEUE_PARTNER = `INSERT OR IGNORE INTO untried (record, entity) SELECT @other, @entity
  WHERE NOT EXISTS (SELECT 1 FROM findings WHERE record = @other AND other = @id AND kind = 'clash')`;

const underWay = new WeakMap<Database, Promise<void>>();

function nextStale(database: Database): { entity: number; record: string } | undefined {
  const source = `SELECT entity, record FROM findings INDEXED BY findings_stale WHERE stale = 1
    UNION ALL SELECT entity, record FROM untried LIMIT 1`;
  return prepared<{ entity: number; record: string }>(database, source).get();
}

/** Returns whether a store rule had objected to the record. */
function renewRecord(workspace: Workspace, entity: number, id: string): boolean {
  const { database, records, runner, settings, profiles } = workspace;
  const old = database.select().from(findings).where(eq(findings.record, id)).all();
  prepared(database, 'DELETE FROM findings WHERE record = ?').run(id);
  const isMerged = prepared(database, 'DELETE FROM untried WHERE record = ?').run(id).changes > 0;
  const model = profiles.allModels().find(({ num }) => num === entity);
  const record = model && !model.holder() && records.find(model, id);
  if (model && record && !record.deleted) {
    const whole = records.withRows(model, record.values);
    const { effects, absent, warned, rivals } = tryRecord(model, id, whole, runner.world(settings.current.author));
    const clashes = clashFindings(workspace, model, { id, whole, warned });
    const found = ruleFindings(id, effects);
    // An extension that is not working cannot take back what it found.
    const standing = old.filter(({ kind }) => kind === 'failing' && absent.length > 0 && found.length === 0);
    const twin = records.find(model, old.find(({ kind }) => kind === 'duplicate')?.other ?? '');
    const alike = twin && !twin.deleted ? duplicateFinding(database, model, record, twin) : undefined;
    const kept = record.unchecked === null ? standing.map((each) => ({ ...each, other: each.other ?? undefined })) : [];
    for (const finding of [...found, ...kept, ...clashes, ...(alike ? [alike] : [])])
      addFinding(database, entity, finding);
    // Two records that do not go together are equally at fault, whichever of them has just arrived.
    const others = isMerged && found.length > 0 ? [...found.flatMap(({ other }) => other ?? []), ...rivals] : [];
    for (const other of others) prepared(database, QUEUE_OTHER).run(records.settler.rootOf(other));
    for (const { other } of clashes) prepared(database, QUEUE_PARTNER).run({ id, other, entity });
  }
  return old.some(({ relative }) => relative);
}

async function renewAll(workspace: Workspace, onStretch: () => void): Promise<void> {
  const { database } = workspace;
  const shaken = new Set<number>();
  const shake = `UPDATE findings SET stale = 1
    WHERE num IN (SELECT num FROM findings WHERE entity = ? AND kind = 'failing' AND relative = 1 LIMIT ${NEIGHBOURS})`;
  while (database.$client.open) {
    queueAccepted(database);
    if (!nextStale(database)) return;
    onStretch();
    await workspace.extensions.ready();
    if (!database.$client.open || !isWritable(database)) return;
    const until = performance.now() + STRETCH_MS;
    inTransaction(database, () => {
      for (let next = nextStale(database); next; next = performance.now() < until ? nextStale(database) : undefined) {
        if (!renewRecord(workspace, next.entity, next.record) || shaken.has(next.entity)) continue;
        shaken.add(next.entity);
        prepared(database, shake).run(next.entity);
      }
    });
    await breathe();
  }
}

/**
 * Tries again each record whose findings are stale, and each that a merge has queued, in short stretches. While
 * another connection is writing, the findings stay as they are: windows ask again when that write ends.
 */
export function renewFindings(workspace: Workspace, onStretch = (): void => {}): Promise<void> {
  const { database } = workspace;
  const work = underWay.get(database) ?? renewAll(workspace, onStretch).finally(() => underWay.delete(database));
  underWay.set(database, work);
  return work;
}
