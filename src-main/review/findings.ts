import { and, eq, inArray } from 'drizzle-orm';
import type { FindingKind } from '../../src-shared/operations/review';
import { type Database, prepared } from '../store/database';
import { checks, distinctPairs, findings } from '../store/review-tables';
import { entities } from '../store/schema';
import type { Effect } from './try-record';

export interface NewFinding {
  record: string;
  kind: FindingKind;
  field: string | null;
  message: string;
  other?: string;
  relative?: boolean;
}

export const FINDING_COLUMNS = 'entity, record, kind, field, message, other, relative';

export function addFinding(database: Database, entity: number, finding: NewFinding, table = 'findings'): void {
  const { record, kind, field, message, other = null, relative = false } = finding;
  const source = `INSERT INTO ${table} (${FINDING_COLUMNS}, stale) VALUES (?, ?, ?, ?, ?, ?, ?, 0)`;
  prepared(database, source).run(entity, record, kind, field, message, other, Number(relative));
}

/** A record that fails is not also called outdated, since it must be saved anyway. */
export function ruleFindings(record: string, effects: Effect[]): NewFinding[] {
  const failing = effects.filter(({ effect }) => effect === 'failing');
  const kind = failing.length > 0 ? 'failing' : 'outdated';
  return (failing.length > 0 ? failing : effects.filter(({ drifts }) => !drifts)).map(
    ({ field, text, other, relative }) => ({ record, kind, field, message: text, other, relative }),
  );
}

export function areDistinct(database: Database, ...ids: [string, string]): boolean {
  const source = 'SELECT 1 FROM distinct_pairs WHERE first = ? AND second = ?';
  return prepared(database, source).get(...ids.toSorted()) !== undefined;
}

/** With no author, it is forgotten that the two are different. */
export function setDistinct(database: Database, ids: [string, string], author: string | null): void {
  const [first = '', second = ''] = ids.toSorted();
  database
    .delete(distinctPairs)
    .where(and(eq(distinctPairs.first, first), eq(distinctPairs.second, second)))
    .run();
  database
    .delete(findings)
    .where(and(eq(findings.kind, 'duplicate'), inArray(findings.record, ids), inArray(findings.other, ids)))
    .run();
  if (author !== null)
    database.insert(distinctPairs).values({ first, second, author, at: new Date().toISOString() }).run();
}

/** Findings quote values, so a purge must take them too. */
export function forgetFindings(database: Database, profile: string): void {
  const ofProfile = database.select({ num: entities.num }).from(entities).where(eq(entities.profile, profile));
  database.delete(findings).where(inArray(findings.entity, ofProfile)).run();
  database.delete(checks).where(eq(checks.profile, profile)).run();
}
