import { sameJson, type Values } from '../../src-shared/json';
import type { Watch } from '../jobs/watch';
import { settleTree } from '../merge/record-tree';
import { profileStateOf } from '../profiles/profile-log';
import { RecordLogs } from '../records/record-logs';
import { prepared } from '../store/database';
import type { Workspace } from '../workspace/workspace';

export interface Difference {
  /** Null where it is no record's. */
  record: string | null;
  /** After a record's name, it ends the sentence. */
  message: string;
}

const PAGE = 2000;
/** Most records are just their creation, which SQL can tell by itself. */
const NOT_PLAIN = `SELECT id FROM records AS own WHERE num >= ? AND num < ? AND NOT (
    deleted = 0 AND parent IS NULL AND NOT EXISTS (SELECT 1 FROM records WHERE parent = own.id)
    AND (SELECT count(*) = 1 AND min(data = own.data AND device || ':' || seq = own.version)
      FROM changes WHERE record = own.id AND action <> 'document'))`;
const UNSTORED = `SELECT record FROM changes WHERE action = 'create' AND NOT coalesce(extra ->> 'erased', 0)
  AND NOT EXISTS (SELECT 1 FROM records WHERE id = record)`;
const GAPS = 'SELECT device, max(seq) - count(*) AS missing FROM changes GROUP BY device HAVING missing <> 0';

function* ofTree({ database, records }: Workspace, root: string): Generator<Difference> {
  const { byId } = new RecordLogs(database, root);
  const replayed = settleTree(byId);
  for (const id of byId.keys()) {
    const [stored, expected] = [records.stored(id), replayed.get(id)];
    const parts = ['values', 'deleted', 'version', 'parent'] as const;
    if (!expected) yield { record: id, message: 'has no history.' };
    else if (!stored || parts.some((part) => !sameJson(stored[part], expected[part])))
      yield { record: id, message: 'is not what its history adds up to.' };
  }
}

/** Where the stored records and profiles are not what a replay of the log gives. */
export function* replayDifferences(workspace: Workspace, watch: Watch): Generator<Difference> {
  const { database, records, profiles, changes } = workspace;
  for (const { missing } of prepared<{ missing: number }>(database, GAPS).all())
    yield { record: null, message: `The history lacks ${missing} of one device’s changes.` };
  for (const { key, source, version } of profiles.all()) {
    const state = profileStateOf(changes, key);
    if (state?.version !== version || !sameJson(state.definition as object as Values, source as object as Values))
      yield { record: null, message: `The profile ${key} is not what its versions add up to.` };
  }
  const last = prepared<number>(database, 'SELECT max(num) FROM records').pluck().get() ?? 0;
  for (let from = 1; from <= last; from += PAGE) {
    watch('Replaying the history', from, last);
    for (const id of prepared<string>(database, NOT_PLAIN)
      .pluck()
      .all(from, from + PAGE))
      if (records.settler.rootOf(id) === id) yield* ofTree(workspace, id);
  }
  for (const record of prepared<string>(database, UNSTORED).pluck().all())
    yield { record, message: 'is in the history, and not among the records.' };
}
