import { groupBy } from '../../../src-shared/group-by';
import { fieldContext } from '../../../src-shared/profile/context';
import { inlineGroups } from '../../../src-shared/profile/groups';
import { labelIn } from '../../../src-shared/profile/label';
import { isActive, type Profile } from '../../../src-shared/profile/profile';
import { settleProfile } from '../../merge/profile-state';
import { parsed } from '../../store/change-log';
import { changesWhere } from '../log';
import { attempt, type Sql } from '../postgres';
import { numberEntity } from '../records';
import { CAST_FUNCTIONS } from './casts';
import { columnsOf } from './columns';
import { claimName, digestOf } from './names';
import { findPostgis, shapeFunction } from './postgis';
import { indexShapes, putView, removeView, type View } from './view';

/** How long a change waits for whoever is reading a view. Syncs wait meanwhile. Autovacuum gives way after a second. */
const LOCK_WAIT = '1500ms';

interface Known {
  num: number;
  name: string;
  /** Null if the view is not there. */
  digest: string | null;
}

async function currentProfiles(sql: Sql): Promise<Profile[]> {
  const versions = await changesWhere(sql, "record IS NULL AND action = 'profile'");
  // Only the definitions that count are parsed.
  const entries = versions
    .sort((a, b) => a.num - b.num)
    .map((change) => ({ ...parsed({ ...change, data: '{}' }), text: change.data }));
  return [...groupBy(entries, ({ profile }) => profile).values()].flatMap((log) => {
    const state = settleProfile(log, ({ text }) => JSON.parse(text) as Profile);
    return state ? [inlineGroups(state.definition)] : [];
  });
}

/** An entity keeps the name that its view was first given. */
async function wantedViews(sql: Sql, known: Known[], postgis: string | undefined): Promise<View[]> {
  const taken = new Set(known.map(({ name }) => name));
  const views: View[] = [];
  for (const profile of await currentProfiles(sql)) {
    const context = fieldContext(profile, profile.languages?.[0] ?? 'en');
    for (const entity of profile.entities.filter(isActive)) {
      const num = await numberEntity(sql, profile.key, entity.key);
      const wanted = `${profile.key}_${entity.key}`.toLowerCase();
      const name =
        known.find((each) => each.num === num)?.name ?? claimName(wanted, `${profile.key}/${entity.key}`, taken);
      const comment = [profile, entity].map(({ label }) => labelIn(label, context.language)).join(': ');
      views.push({ entity: num, name, comment, columns: columnsOf(entity, { context, postgis }) });
    }
  }
  return views;
}

/** Makes the views those of today's profiles, and says which could not be made so. Call it while the log is locked. */
export async function refreshViews(sql: Sql, report: (message: string) => void): Promise<string[]> {
  const postgis = await findPostgis(sql);
  await sql(`SET LOCAL lock_timeout = '${LOCK_WAIT}'; ${CAST_FUNCTIONS}; ${postgis ? shapeFunction(postgis) : ''}`);
  const known = await sql<Known>(
    `SELECT num, view_name AS name,
        CASE WHEN to_regclass('fieldstone.' || quote_ident(view_name)) IS NOT NULL THEN view_digest END AS digest
      FROM entities WHERE view_name IS NOT NULL`,
  );
  const views = await wantedViews(sql, known, postgis);
  const failures: string[] = [];
  const change = async ({ num, name, digest }: Known, work: () => Promise<void>): Promise<void> => {
    const failure = await attempt(sql, async () => {
      await work();
      await sql('UPDATE entities SET view_name = $2, view_digest = $3 WHERE num = $1', num, name, digest);
    });
    const why = failure?.state === '55P03' ? 'A query is still reading it.' : failure?.message;
    if (why) failures.push(`The view ${name} is not up to date yet, and will be tried again. ${why}`);
  };
  for (const view of views) {
    const [num, digest] = [view.entity, digestOf(JSON.stringify(view))];
    const before = known.find((each) => each.num === num);
    if (before?.digest !== digest)
      await change({ num, name: view.name, digest }, () => putView(sql, view, Boolean(before?.digest), report));
  }
  for (const { num, name, digest } of known)
    if (digest !== null && !views.some(({ entity }) => entity === num))
      await change({ num, name, digest: null }, async () => {
        await removeView(sql, name, report);
        await indexShapes(sql, num, []);
      });
  await sql('UPDATE hub SET views_due = $1', failures.length > 0);
  return failures;
}
