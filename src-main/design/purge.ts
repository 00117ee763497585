import { and, eq, inArray } from 'drizzle-orm';
import { fieldsHolding, findPart, withPart } from '../../src-shared/design/parts';
import type { Target } from '../../src-shared/design/target';
import { FieldstoneError } from '../../src-shared/errors';
import { rowsIn } from '../../src-shared/fields/children';
import { idsIn } from '../../src-shared/fields/pointer';
import { applyDiff, valueAt, type Values } from '../../src-shared/json';
import { examineProfile } from '../../src-shared/profile/parse';
import { isActive, type Profile } from '../../src-shared/profile/profile';
import { unindexShapes } from '../land/shape-index';
import { forgetFindings } from '../review/findings';
import type { StoredProfile } from '../profiles/profile-store';
import type { Origin } from '../store/change-log';
import { changes, drafts, issuedCodes, links, records, severedLinks, views } from '../store/schema';
import { clearSearchIndex } from '../search/segments';
import type { Workspace } from '../workspace/workspace';
import { countHolders, placesOf, without } from './holders';

const HASH = /\b[\da-f]{64}\b/g;

/** Erases a retired part of a profile, and its values from records, history and drafts. It cannot be undone. */
export async function purge(
  workspace: Workspace,
  stored: StoredProfile,
  target: Target,
  origin: Origin,
): Promise<number> {
  const part = findPart(stored.source, target);
  if (!part || isActive(part))
    throw new FieldstoneError('refused', 'Only what is retired in the published profile can be purged.');
  const { profile: next, mistakes } = examineProfile(withPart(stored.source, target, () => null));
  if (!next) {
    const details = mistakes.map(({ place, message }) => ({ field: place.join(' › '), message }));
    throw new FieldstoneError(
      'conflict',
      'Nothing was purged, since the profile still names this. Change or purge those parts first.',
      details,
    );
  }
  return erase(workspace, stored, [target], next, origin);
}

/** Erases the targets' values, and publishes `next`, which lacks them. `precondition` runs inside the transaction. */
export async function erase(
  workspace: Workspace,
  stored: StoredProfile,
  targets: Target[],
  next: Profile,
  origin: Origin,
  precondition = (): void => {},
): Promise<number> {
  const { $client: sqlite } = workspace.database;
  const eraser = new Eraser(workspace, stored);
  const count = workspace.publisher.atomically(() => {
    precondition();
    const holders = targets.reduce((sum, target) => sum + countHolders(workspace, stored, target), 0);
    for (const target of targets) eraser.erase(target);
    forgetFindings(workspace.database, stored.key);
    workspace.publisher.publish(next, origin);
    // Search keeps words that have been replaced, and those of retired entities.
    for (const { key } of stored.profile.entities)
      clearSearchIndex(workspace.database, workspace.profiles.entityNumber(stored.key, key) ?? 0);
    for (const model of workspace.profiles.get(stored.key).models) workspace.records.indexes.rebuild(model);
    return holders;
  });
  workspace.editor.closeAllOf();
  // Free pages and the write-ahead log still hold the bytes.
  sqlite.exec('VACUUM');
  sqlite.pragma('wal_checkpoint(TRUNCATE)');
  for (const hash of eraser.unusedFiles()) await workspace.files.remove(hash);
  return count;
}

class Eraser {
  private readonly hashes = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly stored: StoredProfile,
  ) {}

  erase(target: Target): void {
    const { database } = this.workspace;
    const holdsRows = (key: string): boolean =>
      fieldsHolding(this.stored.source, target).some(({ field }) => field.key === key && field.type === 'children');
    for (const [num, keys] of placesOf(this.workspace, this.stored, target)) {
      const ids = this.workspace.records.idsOf(num);
      if (target.kind === 'entity') {
        for (const id of ids) this.eraseRecord(id);
        for (const table of [drafts, views, issuedCodes]) database.delete(table).where(eq(table.entity, num)).run();
        continue;
      }
      const rowKeys = keys.filter(holdsRows);
      for (const id of ids) this.eraseValues(id, keys, rowKeys, target);
      for (const draft of database.select().from(drafts).all()) {
        const clean = (values: Values): Values => this.cleanDraft(values, draft.entity, num, keys, target);
        database
          .update(drafts)
          .set({ base: clean(draft.base), inputs: clean(draft.inputs) })
          .where(eq(drafts.id, draft.id))
          .run();
      }
      if (target.kind === 'option') continue;
      database
        .delete(issuedCodes)
        .where(and(eq(issuedCodes.entity, num), inArray(issuedCodes.field, keys)))
        .run();
      for (const view of database.select().from(views).where(eq(views.entity, num)).all()) {
        const definition = {
          ...view.definition,
          filters: view.definition.filters?.filter(({ field }) => !keys.includes(field)),
        };
        database.update(views).set({ definition }).where(eq(views.id, view.id)).run();
      }
    }
  }

  /** The attachments that only the erased values named. */
  unusedFiles(): string[] {
    const unused = new Set(this.hashes);
    if (unused.size === 0) return [];
    const texts = this.workspace.database.$client.prepare<[], string>(
      `SELECT data FROM changes WHERE data LIKE '%"hash"%' UNION ALL SELECT inputs FROM drafts`,
    );
    for (const text of texts.pluck().iterate()) for (const hash of text.match(HASH) ?? []) unused.delete(hash);
    return [...unused];
  }

  private remember(erased: unknown): void {
    for (const hash of JSON.stringify(erased).match(HASH) ?? []) this.hashes.add(hash);
  }

  /** Null stands for a cleared field in a change, so what is left of an option stays there as null. */
  private cleaned(values: Values, keys: string[], target: Target): Values {
    const present = keys.filter((key) => Object.hasOwn(values, key));
    this.remember(present.map((key) => values[key]));
    if (target.kind === 'option')
      return { ...values, ...Object.fromEntries(present.map((key) => [key, without(valueAt(values, key), target)])) };
    return Object.fromEntries(Object.entries(values).filter(([key]) => !keys.includes(key)));
  }

  /** A draft holds its rows within it, and they may be of the entity in question. */
  private cleanDraft(values: Values, entity: number | undefined, num: number, keys: string[], target: Target): Values {
    const own = entity === num ? this.cleaned(values, keys, target) : { ...values };
    const { profiles } = this.workspace;
    const definition = this.stored.profile.entities.find(
      ({ key }) => profiles.entityNumber(this.stored.key, key) === entity,
    );
    for (const field of definition?.fields ?? []) {
      const rows = valueAt(own, field.key);
      if (field.type !== 'children' || !Array.isArray(rows)) continue;
      const rowEntity = profiles.entityNumber(this.stored.key, field.entity);
      own[field.key] = rowsIn(rows).map(({ id, values: row }) => ({
        id,
        values: this.cleanDraft(row, rowEntity, num, keys, target),
      }));
    }
    return own;
  }

  private eraseValues(id: string, keys: string[], rowKeys: string[], target: Target): void {
    const { database, changes: log } = this.workspace;
    for (const change of log.ofRecord(id)) {
      if (!keys.some((key) => Object.hasOwn(change.data, key))) continue;
      for (const row of rowKeys.flatMap((key) => idsIn(valueAt(change.data, key)))) this.eraseRecord(row);
      database
        .update(changes)
        .set({ data: this.cleaned(change.data, keys, target) })
        .where(eq(changes.num, change.num))
        .run();
    }
    const record = this.workspace.records.stored(id);
    if (record && target.kind !== 'option') unindexShapes(database, record.num, keys);
    const values = applyDiff({}, this.cleaned(record?.values ?? {}, keys, target));
    database.update(records).set({ values }).where(eq(records.id, id)).run();
  }

  /** Its changes stay as empty rows, so that this device's sequence has no gap. */
  private eraseRecord(id: string): void {
    const { database, changes: log } = this.workspace;
    const record = this.workspace.records.stored(id);
    if (!record) return;
    const history = log.ofRecord(id).map(({ data }) => data);
    this.remember(history);
    for (const row of history.flatMap((data) => Object.values(data).flatMap(idsIn)))
      if (this.workspace.records.stored(row)?.parent === id) this.eraseRecord(row);
    database.update(changes).set({ data: {} }).where(eq(changes.record, id)).run();
    database.delete(links).where(eq(links.source, record.num)).run();
    unindexShapes(database, record.num);
    database.delete(severedLinks).where(eq(severedLinks.target, id)).run();
    database.delete(records).where(eq(records.id, id)).run();
  }
}
