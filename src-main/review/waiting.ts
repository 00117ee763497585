import { and, eq } from 'drizzle-orm';
import {
  REVIEW_KINDS,
  type ReviewCounts,
  type ReviewItem,
  type ReviewKind,
  type ReviewSummary,
} from '../../src-shared/operations/review';
import type { EntityModel } from '../profiles/entity-model';
import type { StoredProfile } from '../profiles/profile-store';
import { type Database, prepared } from '../store/database';
import { checks, findings } from '../store/review-tables';
import type { Workspace } from '../workspace/workspace';

const MARKED =
  'FROM records INDEXED BY records_unchecked WHERE entity = @entity AND unchecked IS NOT NULL AND deleted = 0';

/** The ids of the records of `@entity` that wait for one reason. */
const waitingIds = (kind: ReviewKind): string =>
  kind === 'unchecked'
    ? `SELECT id ${MARKED} ORDER BY num`
    : `SELECT DISTINCT record AS id FROM findings WHERE entity = @entity AND kind = '${kind}' ORDER BY record`;

/** Child records are reviewed in their parents. */
export function reviewedModels({ models }: StoredProfile, entity?: string): EntityModel[] {
  return models.filter((model) => !model.holder() && (entity === undefined || model.key === entity));
}

function count(database: Database, ids: string, { num }: EntityModel): number {
  return (
    prepared<{ total: number }>(database, `SELECT count(*) AS total FROM (${ids})`).get({ entity: num })?.total ?? 0
  );
}

export function countsOf(database: Database, models: EntityModel[]): ReviewCounts {
  const total = (kind: ReviewKind): number =>
    models.reduce((sum, model) => sum + count(database, waitingIds(kind), model), 0);
  return Object.fromEntries(REVIEW_KINDS.map((kind) => [kind, total(kind)])) as ReviewCounts;
}

export function summaryOf(database: Database, stored: StoredProfile): ReviewSummary {
  const models = reviewedModels(stored);
  const check = database.select().from(checks).where(eq(checks.profile, stored.key)).get();
  const ofAnyKind = `SELECT record FROM findings WHERE entity = @entity UNION SELECT id ${MARKED}`;
  return {
    entities: models.map((model) => ({ entity: model.entity.key, ...countsOf(database, [model]) })),
    waiting: models.reduce((sum, model) => sum + count(database, ofAnyKind, model), 0),
    lastCheck: check
      ? { at: check.at, records: check.records, gap: check.gap, isOld: check.profileVersion !== stored.version }
      : null,
  };
}

/** With no `limit`, all of them. */
export function idsWaiting(
  database: Database,
  { num }: EntityModel,
  kind: ReviewKind,
  offset = 0,
  limit = -1,
): string[] {
  return prepared<{ id: string }>(database, `${waitingIds(kind)} LIMIT @limit OFFSET @offset`)
    .all({ entity: num, limit, offset })
    .map(({ id }) => id);
}

function itemOf({ database, records }: Workspace, model: EntityModel, kind: ReviewKind, id: string): ReviewItem {
  const { title, unchecked } = records.get(model, id);
  const found = database
    .select()
    .from(findings)
    .where(and(eq(findings.record, id), kind === 'unchecked' ? undefined : eq(findings.kind, kind)))
    .orderBy(findings.num)
    .all();
  const item = { entity: model.entity.key, id, title };
  // The mark names no field, but what kept the record from losing it does.
  if (kind === 'unchecked') {
    const field = found.find((each) => each.kind === 'failing' || each.kind === 'outdated')?.field ?? null;
    return { ...item, problems: [{ field, message: unchecked ?? '' }] };
  }
  const other = kind === 'duplicate' ? records.find(model, found[0]?.other ?? '') : undefined;
  return {
    ...item,
    problems: found.map(({ field, message, other: partner }) => ({
      field,
      message,
      ...(kind === 'clash' && partner && { other: partner }),
    })),
    ...(other && { other: { id: other.id, title: other.title } }),
  };
}

/** A page of the records that wait for one reason, entity by entity, and oldest first. */
export function itemsWaiting(
  workspace: Workspace,
  models: EntityModel[],
  kind: ReviewKind,
  { offset = 0, limit = Infinity } = {},
): ReviewItem[] {
  const items: ReviewItem[] = [];
  let toSkip = offset;
  for (const model of models) {
    const total = count(workspace.database, waitingIds(kind), model);
    const wanted = Math.min(total, limit - items.length);
    for (const id of idsWaiting(workspace.database, model, kind, toSkip, wanted))
      items.push(itemOf(workspace, model, kind, id));
    toSkip = Math.max(0, toSkip - total);
  }
  return items;
}
