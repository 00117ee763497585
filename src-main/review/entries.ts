import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { messageOf } from '../../src-shared/errors';
import { localDate } from '../../src-shared/fields/calendar';
import { memo } from '../../src-shared/memo';
import type { Entries } from '../../src-shared/operations/review';
import type { StoredProfile } from '../profiles/profile-store';
import { cacheIn, changeMarkOf } from '../store/cache';
import { prepared } from '../store/database';
import type { Workspace } from '../workspace/workspace';
import { pacer } from '../jobs/pace';
import { reviewedModels } from './waiting';

type Counted = Entries & { profile: string; entity: string };
type Row = Omit<Counted, 'day' | 'imported'> & { minute: string; imported: number };

const WINDOW = 10_000;
const CREATIONS = `SELECT profile, entity, author, source = 'import' AS imported, substr(at, 1, 16) AS minute, count(*) AS count
  FROM changes WHERE num > ? AND num <= ? AND action = 'create' GROUP BY 1, 2, 3, 4, 5`;

const FILE = 'entries.json';
const keptSchema = z.object({
  format: z.literal(1),
  zone: z.string(),
  seen: z.int(),
  changeMark: z.string(),
  counts: z.array(
    z.object({
      profile: z.string(),
      entity: z.string(),
      author: z.string(),
      day: z.string(),
      imported: z.boolean(),
      count: z.int(),
    }),
  ),
});

interface Tally {
  seen: number;
  /** How far the copy in the cache goes. */
  kept: number;
  counts: Map<string, Counted>;
}

const zone = (): string => new Intl.DateTimeFormat().resolvedOptions().timeZone;
const keyOf = ({ profile, entity, author, day, imported }: Omit<Counted, 'count'>): string =>
  JSON.stringify([profile, entity, author, day, imported]);

/** The log only grows, so each part of it is counted once. An index for this would slow every write. */
const tallyIn = memo(({ database, folder }: Workspace): Tally => {
  try {
    const kept = keptSchema.parse(JSON.parse(readFileSync(join(cacheIn(folder), FILE), 'utf8')));
    if (kept.zone === zone() && kept.changeMark === changeMarkOf(database, kept.seen))
      return { seen: kept.seen, kept: kept.seen, counts: new Map(kept.counts.map((each) => [keyOf(each), each])) };
  } catch {
    // What is missing or damaged is counted again.
  }
  return { seen: 0, kept: 0, counts: new Map() };
});

function keep({ database, folder, log }: Workspace, tally: Tally): void {
  const { seen, counts } = tally;
  tally.kept = seen;
  const kept: z.infer<typeof keptSchema> = {
    format: 1,
    zone: zone(),
    seen,
    changeMark: changeMarkOf(database, seen),
    counts: [...counts.values()],
  };
  try {
    mkdirSync(cacheIn(folder), { recursive: true });
    writeFileSync(join(cacheIn(folder), FILE), JSON.stringify(kept));
  } catch (error) {
    log.write('debug', `The count of entries could not be kept: ${messageOf(error)}`);
  }
}

async function tallyOf(workspace: Workspace): Promise<Counted[]> {
  const { database, changes } = workspace;
  const tally = tallyIn(workspace);
  const pace = pacer();
  for (const latest = changes.latest(); tally.seen < latest; await pace()) {
    const end = Math.min(latest, tally.seen + WINDOW);
    for (const { minute, count, imported, ...whose } of prepared<Row>(database, CREATIONS).all(tally.seen, end)) {
      const group = { ...whose, day: localDate(new Date(`${minute}Z`)), imported: imported === 1 };
      const key = keyOf(group);
      tally.counts.set(key, { ...group, count: count + (tally.counts.get(key)?.count ?? 0) });
    }
    tally.seen = end;
  }
  if (tally.seen - tally.kept >= WINDOW) keep(workspace, tally);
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
