import { and, eq, inArray } from 'drizzle-orm';
import { rowsIn } from '../../src-shared/fields/children';
import { applyDiff, valueAt, type Values } from '../../src-shared/json';
import { unindexShapes } from '../land/shape-index';
import { cleaned, type Erasure, purged } from '../merge/erasure';
import { forgetFindings } from '../review/findings';
import { clearSearchIndex } from '../search/segments';
import type { Logged } from '../store/change';
import { unparsed } from '../store/change-log';
import { prepared } from '../store/database';
import { drafts, entities, issuedCodes, links, records, severedLinks, views } from '../store/schema';
import type { Workspace } from '../workspace/workspace';

const HASH = /\b[\da-f]{64}\b/g;

/** Takes what a purge names out of one profile's records, history and drafts, on whichever device it was decided. */
export class Eraser {
  private readonly hashes = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly profile: string,
  ) {}

  /** Call it in a transaction, and then `reindex` once the profile is as it will stay. */
  erase(erasures: Erasure[]): void {
    const { database, profiles, records: store } = this.workspace;
    for (const erasure of erasures) {
      const num = profiles.entityNumber(this.profile, erasure.entity);
      if (num === undefined) continue;
      const { records: some, ...ofEach } = erasure;
      for (const id of some ?? store.idsOf(num)) this.eraseFrom(id, ofEach);
      if (erasure.keys.length > 0) this.eraseAround(num, erasure);
      else if (!some)
        for (const table of [drafts, views, issuedCodes]) database.delete(table).where(eq(table.entity, num)).run();
    }
    forgetFindings(database, this.profile);
  }

  /** A change without what the erasures name. */
  strip<C extends Logged>(change: C, erasures: Erasure[]): C {
    for (const hash of JSON.stringify(change.data).match(HASH) ?? []) this.hashes.add(hash);
    return purged(change, erasures);
  }

  /** Search keeps words that have been replaced, and those of retired entities. */
  reindex(): void {
    const { database, profiles, records: store } = this.workspace;
    for (const { num } of database.select().from(entities).where(eq(entities.profile, this.profile)).all())
      clearSearchIndex(database, num);
    for (const model of profiles.get(this.profile).models) store.indexes.rebuild(model);
  }

  /** Call it after the commit. Free pages and the write-ahead log still hold the bytes. */
  async scrub(): Promise<void> {
    const { database, editor, lists } = this.workspace;
    editor.closeAllOf();
    await lists.forget();
    database.$client.exec('VACUUM');
    database.$client.pragma('wal_checkpoint(TRUNCATE)');
    await this.removeFiles();
  }

  async removeFiles(): Promise<void> {
    for (const hash of this.unusedFiles()) await this.workspace.files.remove(hash);
  }

  /** The attachments that only the erased values named. */
  private unusedFiles(): string[] {
    const unused = new Set(this.hashes);
    if (unused.size === 0) return [];
    const texts = this.workspace.database.$client.prepare<[], string>(
      `SELECT data FROM changes WHERE data LIKE '%"hash"%'
       UNION ALL SELECT inputs FROM drafts UNION ALL SELECT change FROM waiting_changes`,
    );
    for (const text of texts.pluck().iterate()) for (const hash of text.match(HASH) ?? []) unused.delete(hash);
    return [...unused];
  }

  private eraseFrom(id: string, erasure: Erasure): void {
    const { database, changes, records: store } = this.workspace;
    const record = store.stored(id);
    if (!record) return;
    const isWhole = erasure.keys.length === 0;
    for (const change of changes.where('record = ?', id)) {
      if (!isWhole && !erasure.keys.some((key) => Object.hasOwn(change.data, key))) continue;
      const { data, extra } = unparsed(this.strip(change, [erasure]));
      prepared(database, 'UPDATE changes SET data = ?, extra = ? WHERE num = ?').run(data, extra, change.num);
    }
    if (erasure.option === undefined) unindexShapes(database, record.num, isWhole ? undefined : erasure.keys);
    const root = store.settler.rootOf(id);
    if (isWhole) {
      database.delete(links).where(eq(links.source, record.num)).run();
      database.delete(severedLinks).where(eq(severedLinks.target, id)).run();
      database.delete(records).where(eq(records.id, id)).run();
    } else {
      const values = applyDiff({}, cleaned(record.values, erasure));
      database.update(records).set({ values }).where(eq(records.id, id)).run();
    }
    if (store.settler.isForked(root)) store.settler.settle(root);
  }

  /** Drafts, codes and views. */
  private eraseAround(num: number, erasure: Erasure): void {
    const { database } = this.workspace;
    for (const draft of database.select().from(drafts).all()) {
      const clean = (values: Values): Values => this.cleanDraft(values, draft.entity, num, erasure);
      const contents = { base: clean(draft.base), inputs: clean(draft.inputs) };
      database.update(drafts).set(contents).where(eq(drafts.id, draft.id)).run();
    }
    if (erasure.option !== undefined) return;
    const { keys } = erasure;
    database
      .delete(issuedCodes)
      .where(and(eq(issuedCodes.entity, num), inArray(issuedCodes.field, keys)))
      .run();
    for (const { id, definition } of database.select().from(views).where(eq(views.entity, num)).all()) {
      const filters = definition.filters?.filter(({ field }) => !keys.includes(field));
      database
        .update(views)
        .set({ definition: { ...definition, filters } })
        .where(eq(views.id, id))
        .run();
    }
  }

  /** A draft holds its rows within it, and they may be of the entity in question. */
  private cleanDraft(values: Values, entity: number | undefined, num: number, erasure: Erasure): Values {
    for (const hash of JSON.stringify(values).match(HASH) ?? []) this.hashes.add(hash);
    const own = entity === num ? cleaned(values, erasure) : { ...values };
    const { profiles } = this.workspace;
    const definition = profiles
      .all()
      .find(({ key }) => key === this.profile)
      ?.profile.entities.find(({ key }) => profiles.entityNumber(this.profile, key) === entity);
    for (const field of definition?.fields ?? []) {
      const rows = valueAt(own, field.key);
      if (field.type !== 'children' || !Array.isArray(rows)) continue;
      const rowEntity = profiles.entityNumber(this.profile, field.entity);
      own[field.key] = rowsIn(rows).map(({ id, values: row }) => ({
        id,
        values: this.cleanDraft(row, rowEntity, num, erasure),
      }));
    }
    return own;
  }
}
