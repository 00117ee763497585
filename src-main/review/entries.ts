import { localDate } from '../../src-shared/fields/calendar';
import type { Entries } from '../../src-shared/operations/review';
import type { StoredProfile } from '../profiles/profile-store';
import { type Database, prepared } from '../store/database';
import type { Workspace } from '../workspace/workspace';
import { pacer } from './pace';
import { reviewedModels } from './waiting';

type Counted = Entries & { profile: string; entity: string };
type Row = Omit<Counted, 'day' | 'imported'> & { minute: string; imported: number };

const WINDOW = 10_000;
const CREATIONS = `SELECT profile, entity, author, source = 'import' AS imported, substr(at, 1, 16) AS minute, count(*) AS count
  FROM changes WHERE num > ? AND num <= ? AND action = 'create' GROUP BY 1, 2, 3, 4, 5`;

/** The log only grows, so each part of it is counted once. An index for this would slow every write. */
const tallies = new WeakMap<Database, { seen: number; counts: Map<string, Counted> }>();

async function tallyOf({ database, changes }: Workspace): Promise<Counted[]> {
  const tally = tallies.get(database) ?? { seen: 0, counts: new Map<string, Counted>() };
  tallies.set(database, tally);
  const pace = pacer();
  for (const latest = changes.latest(); tally.seen < latest; await pace()) {
    const end = Math.min(latest, tally.seen + WINDOW);
    for (const { minute, count, imported, ...whose } of prepared<Row>(database, CREATIONS).all(tally.seen, end)) {
      const group = { ...whose, day: localDate(new Date(`${minute}Z`)), imported: imported === 1 };
      const key = JSON.stringify(group);
      tally.counts.set(key, { ...group, count: count + (tally.counts.get(key)?.count ?? 0) });
    }
    tally.seen = end;
  }
  return [...tally.counts.values()];
}

/** How many records were entered on each day from `since`, and by whom. Rows of child records do not count. */
export async function entriesOf(workspace: Workspace, stored: StoredProfile, since: string): Promise<Entries[]> {
  const entities = new Set(reviewedModels(stored).map(({ entity }) => entity.key));
  const sums = new Map<string, Entries>();
  for (const { profile, entity, count, ...group } of await tallyOf(workspace)) {
    if (profile !== stored.key || !entities.has(entity) || group.day < since) continue;
    const key = JSON.stringify(group);
    sums.set(key, { ...group, count: count + (sums.get(key)?.count ?? 0) });
  }
  return [...sums.values()];
}
