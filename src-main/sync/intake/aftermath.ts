import { noteBasis } from '../../devices/basis';
import { TemplateStore } from '../../documents/template-store';
import type { Watch } from '../../jobs/watch';
import type { EntityModel } from '../../profiles/entity-model';
import { profileStateOf } from '../../profiles/profile-log';
import { needsReindex } from '../../profiles/publisher';
import { hasMoreThanWords } from '../../records/record-indexes';
import type { Moved } from '../../records/settler';
import { BulkIndexer } from '../../search/segments';
import { prepared } from '../../store/database';
import { Marks } from '../../store/marks';
import { walkRecords } from '../../store/walk-records';
import type { Workspace } from '../../workspace/workspace';
import { EXTENSIONS, PublishedExtensions } from '../published-extensions';
import { storeShelves } from '../shelves/shelf-log';
import type { Intake } from './intake';

/** Stores what each profile's versions now amount to, and returns the keys of those whose indexes that outdates. */
function storeProfiles({ profiles, changes }: Workspace, keys: Iterable<string>): Set<string> {
  const outdated = new Set<string>();
  for (const key of keys) {
    const before = profiles.all().find((each) => each.key === key);
    const state = profileStateOf(changes, key);
    if (!state || state.version === before?.version) continue;
    profiles.keep(state);
    if (needsReindex(before?.profile, profiles.get(key).profile)) outdated.add(key);
  }
  return outdated;
}

/** `worded` are the records whose words the index has already. */
function indexNew(workspace: Workspace, model: EntityModel, firstNew: number, worded: Marks, step: () => void): void {
  const { database, records } = workspace;
  const sql = 'SELECT num FROM records NOT INDEXED WHERE num >= ? AND entity = ? ORDER BY num';
  const nums = prepared<number>(database, sql).pluck().all(firstNew, model.num);
  const words = new BulkIndexer(database, model.num);
  for (const record of walkRecords(database, hasMoreThanWords(model) ? nums : nums.filter((num) => !worded.has(num)))) {
    if (!worded.has(record.num)) words.add(record.num, records.indexes.wordsOf(model, record.values));
    records.indexes.enter(model, record);
    step();
  }
  words.finish();
}

export interface Outcome {
  /** By entity. */
  created: Map<number, number>;
  /** The records that were here before. */
  moved: Moved[];
}

/** Brings profiles, records, indexes and shelves in line with the changes that have been taken in. */
export function applyIntake(workspace: Workspace, intake: Intake, watch: Watch): Outcome {
  const { database, profiles, records, changes } = workspace;
  const { firstNew, purges, subjects } = intake;
  const outdated = storeProfiles(workspace, intake.profiles);

  const roots = [...new Set([...intake.touched].map((id) => records.settler.rootOf(id)))];
  const worded = intake.words?.indexed ?? new Marks();
  const moved: Moved[] = [];
  for (const [done, root] of roots.entries()) {
    watch('Merging records', done, roots.length);
    for (const record of records.settler.settle(root)) {
      const num = records.numberOf(record.id);
      if (num < firstNew) moved.push(record);
      else worded.set(num, false);
    }
  }

  const sql = 'SELECT entity, count(*) FROM records NOT INDEXED WHERE num >= ? GROUP BY entity';
  const created = new Map(prepared<[number, number]>(database, sql).raw().all(firstNew));
  const total = [...created.values()].reduce((sum, count) => sum + count, 0);
  let done = 0;
  const step = (): void => (done++ % 500 === 0 ? watch('Indexing records', done, total) : undefined);
  const kept = new Map<number, EntityModel>();
  for (const { key, models } of profiles.all()) {
    const eraser = purges.arrived.get(key);
    eraser?.reindex();
    for (const model of eraser ? [] : models) {
      if (outdated.has(key)) records.reindex(model);
      else kept.set(model.num, model);
    }
  }
  for (const model of kept.values()) if (created.has(model.num)) indexNew(workspace, model, firstNew, worded, step);
  for (const record of moved) records.reindexMoved(record, (num) => kept.get(num));

  storeShelves(workspace, [...subjects]);
  for (const subject of subjects) new TemplateStore(workspace).settle(subject);
  if (subjects.has(EXTENSIONS)) new PublishedExtensions(workspace).noteConflict();
  noteBasis(changes, intake.basis);
  return { created, moved };
}
