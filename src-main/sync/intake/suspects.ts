import { basesOf } from '../../devices/basis';
import { knownFrom } from '../../merge/erasure';
import { type EntityModel, rowFieldsOf } from '../../profiles/entity-model';
import { headsIn } from '../../store/change';
import { prepared } from '../../store/database';
import { repeatsValue } from '../../store/field-index';
import type { Workspace } from '../../workspace/workspace';
import type { Outcome } from './aftermath';
import type { Intake } from './intake';

const NEW = 'FROM records AS own NOT INDEXED WHERE num >= ? AND entity = ? AND deleted = 0';
const LINKING_TO_NOTHING = `SELECT id FROM links CROSS JOIN records ON num = source WHERE source >= ?
  AND NOT EXISTS (SELECT 1 FROM records AS linked WHERE linked.id = target AND linked.deleted = 0)`;

/** An extension's `validate` can look at other records. */
function looksAround(workspace: Workspace, model: EntityModel): boolean {
  return (
    workspace.runner.hasStoreRules(model) ||
    workspace.extensions.registrationsFor(model).some(({ hooks }) => hooks.validate !== null) ||
    rowFieldsOf(model).some(([, rows]) => looksAround(workspace, rows))
  );
}

/** A new record met its rules where it was made, so only what it could not see there can be wrong. */
function* amongNew(workspace: Workspace, firstNew: number, created: Outcome['created']): Generator<string[]> {
  const ids = (sql: string, ...values: number[]): string[] =>
    prepared<string>(workspace.database, sql).pluck().all(firstNew, values);
  for (const model of workspace.profiles.allModels().filter(({ num }) => created.has(num))) {
    if (looksAround(workspace, model)) yield ids(`SELECT id ${NEW}`, model.num);
    else
      for (const { key, unique, type } of model.fields.values())
        if (unique || type === 'code')
          yield ids(`SELECT id ${NEW} AND ${repeatsValue(model.num, key, 'own')}`, model.num);
  }
  yield ids(LINKING_TO_NOTHING);
}

/** The records that were written without knowing of the profile's present version, and unknown to its publisher. */
function* besideProfiles({ database, profiles, changes }: Workspace, intake: Intake): Generator<string[]> {
  const sql = `SELECT record FROM changes WHERE device = ? AND seq > ? AND seq < ? AND profile = ? AND action IN ('create', 'update', 'restore')`;
  for (const { key, version } of profiles.all()) {
    for (const head of changes
      .ofProfile(key)
      .filter(({ device, seq }) => headsIn(version).includes(`${device}:${seq}`))) {
      const isNew = head.seq > (intake.had[head.device] ?? 0);
      for (const [device, last] of Object.entries(intake.has)) {
        const from = Math.max(head.extra?.has?.[device] ?? 0, isNew ? 0 : (intake.had[device] ?? 0));
        if (from >= last) continue;
        const to = Math.min(last + 1, knownFrom(head, device, basesOf(changes, device)));
        yield prepared<string>(database, sql).pluck().all(device, from, to, key);
      }
    }
  }
}

/** Queues the records that a merge may have made wrong, for Review to run the rules on. */
export function queueSuspects(workspace: Workspace, intake: Intake, { created, moved }: Outcome): void {
  const { records } = workspace;
  const mergedNew = [...intake.touched].filter((id) => records.settler.isForked(records.settler.rootOf(id)));
  const linkers = moved.flatMap(({ id }) => (records.stored(id)?.deleted ? records.indexes.backlinks(id) : []));
  for (const ids of [
    ...amongNew(workspace, intake.firstNew, created),
    ...besideProfiles(workspace, intake),
    [...moved.map(({ id }) => id), ...mergedNew, ...linkers.map(({ source }) => source)],
  ])
    for (const id of ids) queueRecord(workspace, id);
}

export function queueRecord({ database, records }: Workspace, id: string): void {
  const sql =
    'INSERT OR IGNORE INTO untried (record, entity) SELECT id, entity FROM records WHERE id = ? AND deleted = 0';
  prepared(database, sql).run(records.settler.rootOf(id));
}
