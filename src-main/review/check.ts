import { setImmediate as breathe } from 'node:timers/promises';
import { BY_CREATION } from '../../src-shared/operations/records';
import type { CheckReport } from '../../src-shared/operations/review';
import { counted } from '../../src-shared/text/wording';
import { UNWATCHED, type Watch } from '../jobs/watch';
import { entityLabel, type EntityModel } from '../profiles/entity-model';
import type { StoredProfile } from '../profiles/profile-store';
import { inTransaction, prepared, untilWritable } from '../store/database';
import { checks } from '../store/review-tables';
import { walkRecords } from '../store/walk-records';
import type { Workspace } from '../workspace/workspace';
import { clashFindings } from './clashes';
import { DuplicateSearch } from './duplicates';
import { addFinding, FINDING_COLUMNS, ruleFindings } from './findings';
import { tryRecord } from './try-record';
import { countsOf, reviewedModels } from './waiting';

/** Findings gather here, which locks nothing and holds them outside memory. */
const STAGING = 'temp.new_findings';

/** Runs today's rules over a profile's stored records, and replaces its findings. Others may write meanwhile. */
export async function checkProfile(
  workspace: Workspace,
  stored: StoredProfile,
  watch = UNWATCHED,
): Promise<CheckReport> {
  const { $client: sqlite } = workspace.database;
  sqlite.exec(`CREATE TABLE ${STAGING} (${FINDING_COLUMNS}, stale)`);
  try {
    await workspace.extensions.ready();
    const check = new Check(workspace, stored, watch);
    for (const model of reviewedModels(stored)) await check.goThrough(model);
    await untilWritable(workspace.database, () => watch('Waiting for other work to end', 0, null));
    return inTransaction(workspace.database, () => check.keep());
  } finally {
    sqlite.exec(`DROP TABLE ${STAGING}`);
  }
}

class Check {
  /** The newest change when the check began. */
  private readonly start: number;
  private readonly total: number;
  private readonly passed: string[] = [];
  private readonly absent = new Set<string>();
  private checked = 0;
  private partlyChecked = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly stored: StoredProfile,
    private readonly watch: Watch,
  ) {
    this.start = workspace.changes.latest();
    this.total = reviewedModels(stored).reduce((sum, model) => sum + workspace.list.count(model, {}), 0);
  }

  async goThrough(model: EntityModel): Promise<void> {
    const { database, list, records, runner, settings, extensions } = this.workspace;
    const world = runner.world(settings.current.author);
    const marks = 'SELECT id FROM records WHERE entity = ? AND unchecked IS NOT NULL AND deleted = 0';
    const marked = new Set(database.$client.prepare(marks).pluck().all(model.num));
    const search = new DuplicateSearch(database, model);
    const step = `Checking ${entityLabel(model)}`;

    for (const { num, id, values } of walkRecords(
      database,
      list.nums(model, { sort: { field: BY_CREATION, descending: false } }),
    )) {
      // A command hears of Ctrl+C only between turns.
      if (this.checked % 500 === 0) await breathe();
      this.watch(step, this.checked++, this.total);
      search.add(num, values);
      const whole = records.withRows(model, values);
      const { effects, absent, warned } = tryRecord(model, id, whole, world);
      const found = ruleFindings(id, effects);
      for (const finding of [...found, ...clashFindings(this.workspace, model, { id, whole, warned })])
        addFinding(database, model.num, finding, STAGING);
      if (marked.has(id) && found.length === 0 && absent.length === 0) this.passed.push(id);
      if (absent.length === 0) continue;
      this.partlyChecked += 1;
      for (const file of absent) this.absent.add(file);
      // A module that has lost its sandbox needs another.
      await extensions.ready();
    }

    const looking = `Looking for duplicates in ${entityLabel(model)}`;
    for (const finding of search.findings((share) => this.watch(looking, Math.floor(share * 1000), 1000)))
      addFinding(database, model.num, finding, STAGING);
  }

  /** What was found in a record that has changed since is kept as stale, to be tried again. */
  keep(): CheckReport {
    const { workspace, stored, start, checked } = this;
    const { database } = workspace;
    const { $client: sqlite } = database;
    const isProfileNewer = workspace.profiles.get(stored.key).version !== stored.version;
    sqlite.prepare('DELETE FROM findings WHERE entity IN (SELECT num FROM entities WHERE profile = ?)').run(stored.key);
    sqlite
      .prepare(
        `INSERT INTO findings (${FINDING_COLUMNS}, stale)
        SELECT ${FINDING_COLUMNS},
          ? OR EXISTS (SELECT 1 FROM records WHERE id IN (found.record, found.other) AND last_change > ?)
        FROM ${STAGING} AS found ORDER BY rowid`,
      )
      .run(Number(isProfileNewer), start);

    const unmark = prepared(database, 'UPDATE records SET unchecked = NULL WHERE id = ? AND last_change <= ?');
    const cleared = isProfileNewer ? 0 : this.passed.filter((id) => unmark.run(id, start).changes > 0).length;
    const gap =
      this.absent.size === 0
        ? null
        : `The rules in ${[...this.absent].join(', ')} did not run on ${counted(this.partlyChecked, 'record')}.`;
    const check = { profileVersion: stored.version, at: new Date().toISOString(), records: checked, gap };
    database
      .insert(checks)
      .values({ profile: stored.key, ...check })
      .onConflictDoUpdate({ target: checks.profile, set: check })
      .run();
    return { checked, cleared, gap, ...countsOf(database, reviewedModels(stored)) };
  }
}
