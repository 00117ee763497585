import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Finding, VerifyReport } from '../../src-shared/operations/backups';
import { counted, quoted } from '../../src-shared/text/wording';
import type { Watch } from '../jobs/watch';
import { entityLabel } from '../profiles/entity-model';
import { searchIndexFaults } from '../search/faults';
import { inTransaction, untilWritable } from '../store/database';
import { inSnapshot } from '../store/snapshot';
import { type Difference, replayDifferences } from '../sync/replay';
import type { Workspace } from '../workspace/workspace';
import { integrityProblems, noteDamage } from './damage';
import { contentsOf } from './database-copy';
import { type NamedFile, namedFiles, placeOf, readSound, storedHashes, storedTotals } from './stored-files';

const LISTED = 100;

/** A record as a person would find it. */
function recordName({ records, profiles }: Workspace, id: string): string {
  const entity = records.stored(id)?.entity;
  const model = profiles.allModels().find(({ num }) => num === entity);
  return model ? `${entityLabel(model)} ${quoted(records.get(model, id).title)}` : `Record ${id}`;
}

function checkAttachments(workspace: Workspace, report: VerifyReport, watch: Watch): Finding[] {
  const { folder, database } = workspace;
  const total = storedTotals(folder).count;
  const damaged = new Set<string>();
  for (const hash of storedHashes(folder)) {
    watch('Checking the attachments', report.attachments++, total);
    if (!readSound(folder, hash)) damaged.add(hash);
  }
  const lacking = (where: 'records' | 'history'): NamedFile[] => {
    const found: NamedFile[] = [];
    for (const file of namedFiles(database.$client, where)) {
      watch('Looking for missing attachments', 0, null);
      if (damaged.has(file.hash) || !existsSync(join(folder, placeOf(file.hash)))) found.push(file);
    }
    return found;
  };
  const current = lacking('records');
  const past = new Set([...damaged, ...lacking('history').map(({ hash }) => hash)]);
  for (const { hash } of current) past.delete(hash);
  const unnamed = [...past].filter((hash) => damaged.has(hash));
  if (past.size > unnamed.length)
    report.warnings.push(`History names ${counted(past.size - unnamed.length, 'attachment')} that cannot be found.`);

  report.problemCount += current.length + unnamed.length;
  const ofRecord = ({ hash, name, record, isThumbnail }: NamedFile): Finding => {
    const what = isThumbnail ? `The thumbnail of ${quoted(name)}` : `The attachment ${quoted(name)}`;
    const message = `${recordName(workspace, record)}: ${what} is ${damaged.has(hash) ? 'damaged' : 'missing'}.`;
    return { kind: 'attachment', message, record, file: placeOf(hash) };
  };
  const ofNone = (hash: string): Finding => ({
    kind: 'attachment',
    message: `${placeOf(hash)} is damaged. No record holds it now, so it can be deleted.`,
  });
  return [...current.slice(0, LISTED).map(ofRecord), ...unnamed.slice(0, LISTED).map(ofNone)];
}

function checkRecords(workspace: Workspace, report: VerifyReport, watch: Watch): Finding[] {
  const listed: Difference[] = [];
  for (const difference of replayDifferences(workspace, watch))
    if ((report.problemCount += 1) <= LISTED) listed.push(difference);
  return listed.map(({ record, message }) =>
    record === null
      ? { kind: 'record', message }
      : { kind: 'record', message: `${recordName(workspace, record)} ${message}`, record },
  );
}

/** The search index is derived from the records, so a fault in it needs no backup. */
async function mendSearch({ database, profiles, records }: Workspace, watch: Watch): Promise<string[]> {
  const mended: string[] = [];
  for (const model of profiles.allModels()) {
    watch('Checking the search index', 0, null);
    const faults = await inSnapshot(database, async () => searchIndexFaults(database, model.num));
    if (faults.length === 0) continue;
    await untilWritable(database, () => watch('Waiting for another program to finish writing', 0, null));
    inTransaction(database, () => records.reindex(model));
    mended.push(`${entityLabel(model)}: ${faults.join(' ')} It has been built again.`);
  }
  return mended;
}

const EMPTY = { ok: false, records: 0, changes: 0, attachments: 0, problemCount: 0 };

/** Nothing else that is read from a damaged database can be trusted, so this is all that is told. */
export function damageReport(damage: string[]): VerifyReport {
  const problems = damage.map((found): Finding => ({ kind: 'database', message: `The database is damaged: ${found}` }));
  return { ...EMPTY, problemCount: problems.length, problems, warnings: [] };
}

function examine(workspace: Workspace, watch: Watch): Promise<VerifyReport> {
  const { folder, database } = workspace;
  const { $client: sqlite } = database;
  return inSnapshot(database, async () => {
    watch('Checking the database', 0, null);
    const damage = integrityProblems(sqlite);
    noteDamage(folder, damage[0] ?? null);
    if (damage.length > 0) return damageReport(damage);
    const report: VerifyReport = { ...EMPTY, problems: [], warnings: [] };
    report.records = contentsOf(sqlite, sqlite.name).records;
    report.changes = Number(sqlite.prepare('SELECT count(*) FROM changes').pluck().get());
    const problems = [...checkRecords(workspace, report, watch), ...checkAttachments(workspace, report, watch)];
    return { ...report, ok: report.problemCount === 0, problems: problems.slice(0, LISTED) };
  });
}

/** Checks the database, the attachments, and the records against the log, as they are at one moment. */
export async function verifyWorkspace(workspace: Workspace, watch: Watch): Promise<VerifyReport> {
  const report = await examine(workspace, watch);
  if (report.problems.every(({ kind }) => kind === 'attachment'))
    report.warnings.push(...(await mendSearch(workspace, watch)));
  return report;
}
